newPackage("Weyl",
    Version => "0.1.0",
    Headline => "bases, b-functions and annihilators by the program weyl",
    Authors => {{Name => "The weyl developers"}},
    Keywords => {"D-modules", "Interfaces"})

export {"weylGB", "weylBFunction", "weylAnnFs", "weylCertainty", "weylSet"}

-- Settings

defaults = hashTable {
    "program" => "weyl", "launcher" => {}, "server" => "", "options" => {}, "certify" => false, "quiet" => false}
settings = new MutableHashTable from defaults
lastAnswer = new MutableHashTable from {"certainty" => null}

asWord = word -> (
    if not instance(word, String) and not instance(word, ZZ) then error "weyl: a word is a string or an integer";
    if member("\n", characters toString word) then error "weyl: a setting cannot hold a line break";
    toString word)

defaultOf = name -> if defaults#?name then defaults#name else error(
    "weyl: the settings are program, launcher, server, options, certify and quiet, not ", name)

weylSet = method()
weylSet String := name -> weylSet(name, defaultOf name)
weylSet(String, Thing) := (name, setting) -> (
    kind := class defaultOf name;
    if not instance(setting, kind) then error("weyl: the setting ", name, " takes a ", toString kind);
    settings#name = if kind === List then apply(setting, asWord) else if kind === String then asWord setting else setting;)

weylCertainty = () -> lastAnswer#"certainty"

-- Writing problems. weyl sees the variables as v1, v2, .., whatever their names are.

neutralNames = (prefix, n) -> apply(n, i -> prefix | toString(i + 1))

checkRing = R -> (
    lastAnswer#"certainty" = null;
    if instance(R, QuotientRing) then error "weyl: a quotient ring is not supported";
    if not instance(R, PolynomialRing) or numgens R == 0 then error "weyl: expected a polynomial ring or a Weyl algebra";
    K := coefficientRing R;
    if K =!= QQ and not (instance(K, QuotientRing) and ambient K === ZZ and isPrime char K)
    then error("weyl: the coefficients must be QQ or ZZ/p, not ", toString K);
    if isSkewCommutative R then error "weyl: skew-commutative variables are not supported";
    if (options R).Inverses then error "weyl: inverses of variables are not supported")

polynomialText = (f, names) -> if f == 0 then "0" else demark(" + ", apply(listForm f, (exponents, c) -> concatenate(
    "(", toString if class c === QQ then c else lift(c, ZZ), ")",
    for i to #exponents - 1 list if exponents#i == 0 then continue else ("*", names#i, "^", toString exponents#i))))

-- The positions (i, j) of each variable and its derivative.
weylPairs = R -> if isCommutative R then {} else select(
    toSequence \ subsets(numgens R, 2), (i, j) -> R_j * R_i != R_i * R_j)

commaText = entries -> demark(", ", toString \ entries)

orderText = R -> (
    if any(gens R, x -> leadMonomial(x + 1) == 1) then error "weyl: a local monomial order is not supported";
    remaining := numgens R;
    blocks := for block in toList (options R).MonomialOrder list (
        (kind, data) := toSequence block;
        if kind === MonomialSize or kind === Position or remaining == 0 or data === 0 or data === {} then continue;
        if kind === Weights then "a(" | commaText take(data, remaining) | ")"
        else if kind === GRevLex then (
            remaining = remaining - #data;
            if all(data, w -> w == 1) then "dp(" | toString(#data) | ")" else "wp(" | commaText data | ")")
        else if kind === Lex or kind === RevLex then (
            remaining = remaining - data;
            (if kind === Lex then "lp(" else "ls(") | toString data | ")")
        else error("weyl: the monomial order ", toString kind, " is not supported"));
    "(" | commaText blocks | ")")

problemText = I -> (
    R := ring I;
    names := neutralNames("v", numgens R);
    commutators := apply(weylPairs R, (i, j) ->
        concatenate("[", names#j, ", ", names#i, "] = ", polynomialText(R_j * R_i - R_i * R_j, names)));
    concatenate(
        "field: ", if char R == 0 then "QQ" else ("GF(", toString char R, ")"),
        "\nvariables: ", commaText names,
        if #commutators > 0 then ("\nrelations: ", commaText commutators),
        "\norder: ", orderText R,
        "\nideal:\n", apply(I_*, f -> (polynomialText(f, names), ",\n"))))

-- The positions of the variables that are not derivatives, and so may occur in f.
coordinatesOf = R -> (
    checkRing R;
    if char R != 0 then error "weyl: b-functions and annihilators need characteristic 0";
    if isCommutative R then return toList(0 ..< numgens R);
    if 2 * #weylPairs R != numgens R then error "weyl: expected a Weyl algebra without central variables";
    first \ weylPairs R)

-- The texts of polynomials in the coordinates v1, v2, ..
functionTexts = (polynomials, coordinates) -> (
    names := hashTable apply(coordinates, neutralNames("v", #coordinates), identity);
    apply(polynomials, f -> (
        if not all(support f, x -> names#?(index x)) then error "weyl: expected a polynomial without derivatives";
        polynomialText(f, names))))

-- Running weyl

-- The shell commands are constant but for numbers: the words reach weyl as lines of a file.
runScript = ///trap : INT; exec <"$d/input" >"$d/output" 2>"$d/message"
while IFS= read -r word; do set -- "$@" "$word"; done <"$d/words"
(exec "$@")///

-- Gives the JSON answer. A message from weyl calls the variables by the names in `variables`.
runWeyl = (arguments, input, variables) -> (
    server := settings#"server";
    words := join(
        if server == "" then settings#"launcher" else {},
        {settings#"program", "--log=error"}, arguments, {"--json"}, settings#"options",
        if settings#"certify" then {"--certify"} else {},
        if server == "" then {} else {"--server=" | server});
    base := if getenv "TMPDIR" == "" then "/tmp" else getenv "TMPDIR";
    leaf := null;
    shell := command -> run concatenate("d=${TMPDIR:-/tmp}", leaf, "; ", command);
    if not any(1 .. 20, attempt -> (
        leaf = concatenate("/weyl-", toString processID(), "-", toString attempt);
        shell ///mkdir -m 700 -- "$d" 2>/dev/null/// == 0))
    then error("weyl: cannot make a temporary directory in ", base);
    -- A file name that begins with ! or $ would mean a command or a socket.
    directory := concatenate(if base#0 != "/" then "./", base, leaf, "/");
    outcome := try (
        (directory | "words") << concatenate apply(words, word -> (word, "\n")) << close;
        (directory | "input") << input << close;
        (shell runScript, get(directory | "output"), get(directory | "message")));
    shell ///rm -rf -- "$d"///;
    if outcome === null then error("weyl: interrupted, or cannot write to ", directory);
    (code, answer, message) := outcome;
    -- `run` gives the exit status times 256, or else a signal.
    if code != 0 then code = if code >= 256 then code // 256 else 128 + code % 128;
    if code == 126 or code == 127
    then error("weyl: cannot run ", first words, ". Put it on the PATH, or give its path with weylSet.\n", message);
    if code != 0 then error("weyl ended with status ", toString code, ":\n", message, nameLegend(message, variables));
    stderr << message << flush;
    answer)

nameLegend = (message, variables) -> (
    meanings := for i from 1 to #variables list
        if match("\\bv" | toString i | "\\b", message) then concatenate("v", toString i, " is ", toString variables#(i - 1))
        else continue;
    if #meanings == 0 then "" else "Here " | commaText meanings | ".")

-- One polynomial goes by standard input, which has room for any length.
askAbout = (arguments, polynomials, coordinates) -> (
    texts := functionTexts(polynomials, coordinates);
    runWeyl(
        join(arguments, {"--variables=" | demark(",", neutralNames("v", #coordinates))}, if #texts == 1 then {"-"} else texts),
        first texts, apply(coordinates, i -> (ring first polynomials)_i)))

-- Reading answers

-- The value of a key that holds a word, a string or a list of strings, without quotes and brackets.
jsonValue = (answer, key) -> (
    found := regex("\"" | key | ///":(?|\[([^\]]*)\]|"([^"]*)"|(\w+))///, answer);
    if found === null then error("weyl: the answer has no ", key, ". Check the program and the options in weylSet.");
    replace("\"", "", substring(found#1, answer)))

noteCertainty = answer -> (
    lastAnswer#"certainty" = certainty := jsonValue(answer, "certainty");
    if certainty != "proved" and not settings#"quiet"
    then stderr << "-- weyl: this answer is " << certainty << "; weylSet(\"certify\", true) proves it" << endl)

-- The names become the parameters of a function, so no global symbol is read or bound. Terms are
-- evaluated in batches and added as a tree: one long sum would take quadratic time and a deep stack.
readPolynomials = (text, names, variables) -> (
    R := ring first variables;
    head := "(" | commaText names | ") -> {";
    arguments := unsequence toSequence variables;
    if text == "" then {} else apply(separate(",", text), polynomial -> (
        summands := separate(" \\+ ", replace(" - ", " + -", polynomial));
        sums := apply(pack(32, summands), batch -> 0_R + sum (value concatenate(head, demark(",", batch), "}")) arguments);
        while #sums > 1 do sums = apply(pack(4, sums), sum);
        first sums)))

readBFunction = answer -> (
    S := QQ(monoid [getSymbol "s"]);
    b := first readPolynomials(jsonValue(answer, "polynomial"), {"s"}, gens S);
    noteCertainty answer;
    b)

-- The functions

weylGB = method(TypicalValue => GroebnerBasis)
weylGB Ideal := I -> (
    R := ring I;
    checkRing R;
    answer := runWeyl({"gb", "-"}, problemText I, gens R);
    elements := readPolynomials(jsonValue(answer, "basis"), neutralNames("v", numgens R), gens R);
    noteCertainty answer;
    forceGB if #elements == 0 then map(R^1, R^0, 0) else matrix {elements})

weylBFunction = method(TypicalValue => RingElement)
weylBFunction RingElement := f -> weylBFunction {f}
weylBFunction List := F -> (
    if #F == 0 or not all(F, f -> instance(f, RingElement)) or not same(ring \ F)
    then error "weyl: expected polynomials of one ring";
    readBFunction askAbout({"bfunction"}, F, coordinatesOf ring first F))
weylBFunction(RingElement, Ideal) := (f, P) -> (
    coordinates := coordinatesOf ring f;
    if ring P =!= ring f then error "weyl: expected a polynomial and an ideal of one ring";
    answer := askAbout({"bfunction", "--at=" | commaText functionTexts(P_*, coordinates)}, {f}, coordinates);
    if jsonValue(answer, "uniform") != "true" then error "weyl: the local b-function is not the same at all these points";
    readBFunction answer)

-- The symbol or indexed variable with this prefix, which is repeated until the name is new.
freshName = (prefix, name, taken) -> (
    candidate := if instance(name, IndexedVariable)
        then new IndexedVariable from {getSymbol(prefix | toString name#0), name#1}
        else getSymbol(prefix | toString name);
    if member(toString candidate, toString \ taken) then freshName(prefix, candidate, taken) else candidate)

weylAnnFs = method(TypicalValue => Ideal)
weylAnnFs RingElement := f -> (
    R := ring f;
    coordinates := coordinatesOf R;
    n := #coordinates;
    answer := askAbout({"annihilator"}, {f}, coordinates);
    names := baseName \ gens R;
    derivatives := if isCommutative R then toList(n ..< 2 * n) else last \ weylPairs R;
    if isCommutative R then for x in gens R do names = append(names, freshName("d", baseName x, names));
    names = append(names, freshName("s", "", names));
    Ds := QQ(monoid [names, WeylAlgebra =>
        if isCommutative R then apply(n, i -> names#i => names#(n + i)) else (options R).WeylAlgebra]);
    operators := readPolynomials(jsonValue(answer, "basis"),
        join(neutralNames("v", n), neutralNames("Dv", n), {"s"}),
        apply(join(coordinates, derivatives, {2 * n}), i -> Ds_i));
    noteCertainty answer;
    ideal operators)

beginDocumentation()

doc ///
Node
  Key
    Weyl
  Headline
    bases, b-functions and annihilators by the program weyl
  Description
    Text
      Each function hands its problem to the program {\tt weyl}, on this machine, under a launcher or on a server.
      An answer may be probable and not proved: see @TO weylCertainty@.
  Subnodes
    weylGB
    weylBFunction
    weylAnnFs
    weylCertainty
    weylSet
Node
  Key
    weylGB
    (weylGB, Ideal)
  Headline
    the reduced Gröbner basis of a left ideal
  Usage
    weylGB I
  Inputs
    I:Ideal
      of a polynomial ring or a Weyl algebra over {\tt QQ} or {\tt ZZ/p}, with a global order
  Outputs
    :GroebnerBasis
  Description
    Example
      D = QQ[x, dx, WeylAlgebra => {x => dx}];
      G = weylGB ideal(x*dx - 2, dx^4);
      gens G
      dx^5 % G
  Caveat
    The basis is not stored in {\tt I}, so that {\tt gb I} never returns a probable answer.
    It has no change matrix to the generators of {\tt I}.
Node
  Key
    weylBFunction
    (weylBFunction, RingElement)
    (weylBFunction, List)
    (weylBFunction, RingElement, Ideal)
  Headline
    the Bernstein-Sato polynomial
  Usage
    weylBFunction f
    weylBFunction F
    weylBFunction(f, P)
  Inputs
    f:RingElement
      of a polynomial ring or a Weyl algebra over {\tt QQ}, without derivatives
    F:List
      of such polynomials
    P:Ideal
      with finitely many complex zeros, all with one local b-function
  Outputs
    :RingElement
      monic, in a new ring {\tt QQ[s]}
  Description
    Text
      The three forms stand for {\tt globalBFunction}, {\tt generalB} and {\tt localBFunction} of Dmodules.
    Example
      R = QQ[x, y];
      factor weylBFunction(x^2 + y^3)
      factor weylBFunction {x^2, y^3}
      factor weylBFunction(y^2 - x^3*(x - 1)^2, ideal(x - 1, y))
Node
  Key
    weylAnnFs
    (weylAnnFs, RingElement)
  Headline
    the annihilator of f^s
  Usage
    weylAnnFs f
  Inputs
    f:RingElement
      of a polynomial ring or a Weyl algebra over {\tt QQ}, without derivatives
  Outputs
    :Ideal
      of a new Weyl algebra with a last, central variable {\tt s}
  Description
    Text
      It stands for {\tt AnnFs} of Dmodules. An added variable whose name is taken doubles its letter: {\tt ss}, {\tt ddx}.
    Example
      R = QQ[x, y];
      weylAnnFs(x^2 + y^3)
Node
  Key
    weylCertainty
  Headline
    whether the last answer is proved
  Usage
    weylCertainty()
  Outputs
    :String
      {\tt "proved"} or {\tt "probable"}, or @TO null@ if there was no answer
  Description
    Text
      A probable answer rests on random primes or random linear algebra, and a comment says so.
    Example
      R = QQ[x, y];
      weylSet("certify", true)
      weylBFunction(x*y)
      weylCertainty()
      weylSet "certify"
Node
  Key
    weylSet
    (weylSet, String)
    (weylSet, String, Thing)
  Headline
    change how weyl is run
  Usage
    weylSet(name, setting)
    weylSet name
  Inputs
    name:String
    setting:Thing
      the default, if it is left out
  Description
    Code
      UL {
        {TT "\"program\"", ": the path of weyl, by default found on the PATH"},
        {TT "\"launcher\"", ": the words that go before it, such as ", TT "{\"mpirun\", \"-n\", 4}"},
        {TT "\"server\"", ": the socket of weyl serve. The launcher is then not used"},
        {TT "\"options\"", ": a list of further words for weyl"},
        {TT "\"certify\"", ": true proves every answer"},
        {TT "\"quiet\"", ": true leaves out the comment on a probable answer"}}
    Text
      Each string is one word, whatever it holds. No shell reads it.
    Example
      weylSet("options", {"--threads", 2, "--time-limit", "10m"})
      weylSet "options"
///

TEST ///
D = QQ[x, y, dx, dy, WeylAlgebra => {x => dx, y => dy}, MonomialOrder => Eliminate 1]
I = ideal(3*x*dx + 2*y*dy + 6, 3*y^2*dx - 2*x*dy)
assert(gens weylGB I == gens gb I)
///

TEST ///
R = QQ[u_1, u_2]
weylSet("certify", true)
b = weylBFunction(u_1^2 + u_2^3)
s = (ring b)_0
assert(b == (s + 5/6) * (s + 1) * (s + 7/6) and weylCertainty() == "proved")
weylSet "certify"
///

TEST ///
R = QQ[x]
A = weylAnnFs x^3
use ring A
assert(A == ideal(x*dx - 3*s))
///
