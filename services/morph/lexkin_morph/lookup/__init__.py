"""Look a form up: in the transducer, in a linguist's own analyser or in the speller."""
