name: no-filler
kind: forbid
scope: prose
pattern: '(?i)\b(simply|easily|obviously|of course|basically)\b'
message: "`{match}` tells the reader nothing."
help: leave it out
