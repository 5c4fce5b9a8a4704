"""Free ink read as blocks, by the grammar of Sketch-a-Doc (Alves, Fonseca and Gonçalves)."""
