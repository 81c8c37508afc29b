"""The reader for PlantUML's class diagrams."""
