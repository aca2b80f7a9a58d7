# inputs: load data
# outputs: out
# Load a value, and hold it while the data change.
1a
0a
0?
