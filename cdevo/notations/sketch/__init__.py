"""What PlantUML and Mermaid share: boxes with free text in them, lines with labels, and how those are read."""
