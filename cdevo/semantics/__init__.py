"""What a diagram means: its rules, object models, and the checker that holds one to the other."""
