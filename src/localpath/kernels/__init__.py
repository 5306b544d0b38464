"""The compiled loops: walks, sparse inverses and counting ranks. Arrays in, arrays out."""
