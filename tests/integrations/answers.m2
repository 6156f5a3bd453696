needsPackage "Dmodules"
needsPackage "Weyl"
weylSet("quiet", true)

agrees = I -> set first entries gens weylGB I === set first entries gens gb I
sameInS = (ours, theirs) -> toString ours == toString theirs and toString describe ring ours == toString describe ring theirs
sameAnnihilator = (ours, theirs) -> (
    toString describe ring ours == toString describe ring theirs and (map(ring theirs, ring ours, gens ring theirs)) ours == theirs)

orders = {
    GRevLex, Lex, GLex, Eliminate 1, {1, 2}, {Lex => 1, GRevLex => {3, 1}}, {Weights => {0, 2}, Lex},
    {Lex => 1, Weights => {1, 5}, Lex => 2}, {Weights => {1, 1, 1}, RevLex}, {Position => Down, MonomialSize => 16, Lex => 2}}
for order in orders do for K in {QQ, ZZ/32003} do (
    R := K(monoid [x, y, z, MonomialOrder => order, Degrees => if K === QQ then {1, 1, 1} else {2, 1, 3}]);
    if not agrees ideal(R_0^2 + 3*R_1*R_2 - 2, 0, R_0*R_1^2 - R_2, R_2^2 - 5*R_0 + R_1) then error("wrong for ", toString order))

R = QQ[x, y]
assert agrees ideal 0_R
assert agrees ideal(x, x + 3)
long = (x + 2/3*y - 2^70)^60
assert(gens weylGB ideal(7*long) == matrix {{3^60 * long}})
I = ideal(x^2 - y, x*y - 1)
G = weylGB I
assert(class G === GroebnerBasis and x^3 % G == 1 and weylCertainty() == "probable")
assert(not any(values (gens I).cache, stored -> stored === G))

D = QQ[u_(1,2), du, u_1, e_1, WeylAlgebra => {u_1 => e_1, u_(1,2) => du}, Weights => {0, 1, 0, 1}]
assert agrees ideal(3*u_1*e_1 + 2*u_(1,2)*du + 6, 3*u_(1,2)^2*e_1 - 2*u_1*du)
f = u_1^2 + u_(1,2)^3
assert sameInS(weylBFunction f, globalBFunction f)
assert sameAnnihilator(weylAnnFs f, AnnFs f)

H = ZZ/101[p, dp, h, WeylAlgebra => {p => dp, h}]
assert agrees ideal(p*dp - 2*h^2, dp^4)

R = QQ[w_1, w_(1,2)]
f = w_1^2 + w_(1,2)^3
b = weylBFunction f
assert sameInS(b, globalBFunction f)
assert(sort bFunctionRoots b == {-7/6, -1, -5/6} and value factorBFunction b == b)
assert sameAnnihilator(weylAnnFs f, AnnFs f)
assert(weylBFunction 3_R == 1)
assert sameInS(weylBFunction {w_1^2, w_(1,2)}, generalB {w_1^2, w_(1,2)})
P = ideal(w_1 - 1, w_(1,2) + 1)
assert sameInS(weylBFunction(f, P), localBFunction(f, P))
weylSet("certify", true)
assert(sameInS(weylBFunction f, b) and weylCertainty() == "proved")
weylSet "certify"

-- Names that the package, weyl or the answer use too.
R = QQ[s, t, x, dx, v2]
v1 = 1
A = weylAnnFs(s*dx)
assert(toString gens ring A == "{s, t, x, dx, v2, ds, dt, ddx, dddx, dv2, ss}")
Ds := ring A
assert(A == ideal(Ds_0*Ds_5 - Ds_10, Ds_3*Ds_8 - Ds_10, Ds_6, Ds_7, Ds_9))
assert(bFunctionRoots weylBFunction(s*t) == {-1})
assert agrees ideal(v2^2 - s, s*t - dx)
assert(v1 === 1 and all({s, t, x, dx, v2}, variable -> ring variable === R))
