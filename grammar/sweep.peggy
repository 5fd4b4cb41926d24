// Arithmetic between the braces of a deck with a Sweep. `options.lookUp` gives the value of a name.

ExpressionLine
  = Blanks? @Sum Blanks?

Sum
  = head:Product tail:(Blanks? @[+-] Blanks? @Product)*
    { return tail.reduce((sum, [sign, term]) => (sign === "+" ? sum + term : sum - term), head); }

Product
  = head:Signed tail:(Blanks? @[*/] Blanks? @Signed)*
    { return tail.reduce((product, [sign, factor]) => (sign === "*" ? product * factor : product / factor), head); }

Signed
  = sign:[+-]? Blanks? value:Power { return sign === "-" ? -value : value; }

Power
  = base:Operand exponent:(Blanks? "^" Blanks? @Signed)? { return exponent === null ? base : base ** exponent; }

Operand
  = ([0-9]+ ("." [0-9]*)? / "." [0-9]+) ([ed]i [+-]? [0-9]+)? { return Number(text().replace(/d/i, "e")); }
  / name:("sqrt" / "sin" / "cos" / "tan") Blanks? argument:Group { return Math[name](argument); }
  / name:$([a-z]i [a-z0-9_]i*) { return options.lookUp(name); }
  / Group

Group
  = "(" Blanks? @Sum Blanks? ")"
