# inputs: a b
# outputs: carry sum
0 p # a fixed bit, and one that is held
? p
