"""The parts of the typesetter: fonts, tables, and the sheets that they go on."""
