needsPackage "Weyl"
weylSet("quiet", true)
R = QQ[x_1, x_2]
f = x_1^2 + x_2^3
I = ideal(f, x_1*x_2 - 1)
checkRoute = () -> (
    b := weylBFunction f;
    s := (ring b)_0;
    assert(b == (s + 5/6) * (s + 1) * (s + 7/6) and gens weylGB I == gens gb I))

oddPath = getenv "ODD"
weylSet("program", oddPath | "/weyl")
weylSet("launcher", {"env", "-C", oddPath})
weylSet("options", {"--stats", getenv "ODD_WORD", "--threads", 1})
checkRoute()
weylSet "options"

weylSet("launcher", {"false"})
weylSet("server", oddPath | "/socket")
checkRoute()
weylSet "server"

if getenv "RANKS" != "" then (
    weylSet("launcher", {"mpirun", "-n", getenv "RANKS"});
    weylSet "program";
    weylSet("options", {"--threads", 1, "--stats", "ranks.json"});
    checkRoute())
