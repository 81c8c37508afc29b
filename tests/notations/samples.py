"""One model in every notation."""

CD = """classdiagram Shop {
  enum State { OPEN, PAID }
  abstract class Document { String number; }
  class Order extends Document { Optional<String> note; State state; }
  class Größe { int count; }
  composition [0..1] Order -> (lines) Größe [1..*];
  association [0..1] Order (follows) <-> (next) Order [0..2];
}
"""
PLANTUML = """@startuml
' A comment
enum State {
  OPEN
  PAID
}
abstract class Document {
  number : String
}
class Order extends Document {
  note : String [0..1]
  State state
  lines : List<Größe>
  total() : Money
}
Größe : count int
Order *--> "1..n" Größe
Order "0..1 follows" -- "+next 0-2" Order
Order ..> Document : prints
@enduml
"""
MERMAID = """classDiagram
  %% A comment
  class State {
    <<enumeration>>
    OPEN
    PAID
  }
  class Document {
    +String number
  }
  <<Abstract>> Document
  class Order {
    String? note
    state : State
    List~Größe~ lines
  }
  Größe : int count
  Document <|-- Order
  Größe "1..*" <--* Order
  Order "0..2 next" <--> "follows 0..1" Order
"""
ECORE = """<?xml version="1.0" encoding="UTF-8"?>
<ecore:EPackage xmlns:ecore="http://www.eclipse.org/emf/2002/Ecore" name="shop" nsURI="urn:shop">
  <eClassifiers xsi:type="ecore:EEnum" name="State">
    <eLiterals name="OPEN"/>
    <eLiterals name="PAID" value="1"/>
  </eClassifiers>
  <eClassifiers xsi:type="ecore:EClass" name="Document" abstract="true">
    <eStructuralFeatures xsi:type="ecore:EAttribute" name="number" lowerBound="1" eType="BUILT_IN#//EString"/>
  </eClassifiers>
  <eClassifiers xsi:type="ecore:EClass" name="Order" eSuperTypes="#//Document">
    <eOperations name="total" eType="#//Größe"/>
    <eStructuralFeatures xsi:type="ecore:EAttribute" name="note" eType="BUILT_IN#//EString"/>
    <eStructuralFeatures xsi:type="ecore:EAttribute" name="state" lowerBound="1" eType="#//State"/>
    <eStructuralFeatures xsi:type="ecore:EReference" name="lines" lowerBound="1" upperBound="-1" eType="#//Größe"
        containment="true"/>
    <eStructuralFeatures xsi:type="ecore:EReference" name="next" upperBound="2" eType="#//Order"
        eOpposite="#//Order/follows"/>
    <eStructuralFeatures xsi:type="ecore:EReference" name="follows" eType="#//Order" eOpposite="#//Order/next"/>
    <eStructuralFeatures xsi:type="ecore:EAttribute" name="sum" derived="true" eType="BUILT_IN#//EInt"/>
  </eClassifiers>
  <eClassifiers xsi:type="ecore:EClass" name="Größe">
    <eStructuralFeatures xsi:type="ecore:EAttribute" name="count" lowerBound="1" eType="BUILT_IN#//EInt"/>
  </eClassifiers>
</ecore:EPackage>
""".replace("BUILT_IN", "ecore:EDataType http://www.eclipse.org/emf/2002/Ecore")
MARKDOWN = f"# Shop\n\nProse.\n\n```mermaid\nflowchart LR\n  a --> b\n```\n\n```mermaid\n{MERMAID}```\n"

FILES = {"m.cd": CD, "m.puml": PLANTUML, "m.mmd": MERMAID, "m.ecore": ECORE, "m.md": MARKDOWN}
