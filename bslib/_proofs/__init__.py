"""The second prover: a plain script for each notebook, run by SymPy alone.

`script` turns a notebook's journal into a script, with `source` for its expressions.
`moves` is copied beside the scripts and proves their claims. `running` runs one.
docs/proofs.md says what is trusted.
"""
