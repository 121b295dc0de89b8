name: product-names
kind: substitute
scope: prose
swap:
  Github: GitHub
  Javascript: JavaScript
  Typescript: TypeScript
message: "`{match}` is not how the product spells its name"
fix: safe
