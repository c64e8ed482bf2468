mod finds_and_shrinks;
mod large_structures;
mod whose_fault;
