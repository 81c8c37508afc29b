// Written by `cdevo export`, after section 4 of Maoz, Ringert and Rumpe, "CDDiff" (ECOOP 2011).
// `removed` finds an object model that only the old diagram allows; `added` one that only the new one allows.
// It covers only the sealed world: no class exists but those declared.
// Attributes that both diagrams agree on are left out, and bounds beyond the scope are cut down to fit it:
// export again for another scope.

abstract sig FName {}
abstract sig Val {}
abstract sig EnumVal {}
abstract sig Obj { get: FName -> (Obj + Val + EnumVal) }

fun referents[among: set Obj, f: FName, o: Obj]: set Obj { among & o.get[f] }
fun referrers[among: set Obj, f: FName, o: Obj]: set Obj { among & get.o.f }

// Stated for each object: on large diagrams Alloy solves this several times faster than the same over sets.
pred ObjNoFName[objs: set Obj, names: set FName] { all o: objs | no o.get[names] }
pred ObjHolds[objs: set Obj, f: FName, allowed: set Obj + Val + EnumVal] { all o: objs | o.get[f] in allowed }
pred BidiAssoc[left: set Obj, toRight: FName, right: set Obj, toLeft: FName] {
  all l: left, r: right | r in l.get[toRight] iff l in r.get[toLeft]
}

$signatures

$functions

pred oldDiagram {
  $old
}

pred newDiagram {
  $new
}

run removed { oldDiagram and not newDiagram } for 0 but $scope
run added { newDiagram and not oldDiagram } for 0 but $scope
