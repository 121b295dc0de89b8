name: product-names
kind: substitute
scope: prose
swap:
  Solidstart: SolidStart
  Solidbase: SolidBase
message: "`{match}` is not how the product spells its name"
fix: safe
