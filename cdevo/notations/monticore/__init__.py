"""The reader for MontiCore's class diagrams (CD4Analysis and CD4Code), old and new syntax."""
