// Rules that every grammar may use. The text has been through src/deck/decode-text.ts.

// A Fortran list-directed real: 2, 2., .5, 1e-3, 1.d0, 2.25D+00, and 5+2 for 500.
FortranReal "a number"
  = mantissa:$([+-]? ([0-9]+ ("." [0-9]*)? / "." [0-9]+)) exponent:FortranExponent?
    { return Number(exponent === null ? mantissa : `${mantissa}e${exponent}`); }

FortranExponent
  = [edq]i @$([+-]? [0-9]+)
  / $([+-] [0-9]+)

FortranInteger "a whole number"
  = [+-]? [0-9]+ { return Number(text()); }

FortranComplex "a complex number"
  = "(" Blanks? re:FortranReal Blanks? [,;] Blanks? im:FortranReal Blanks? ")" { return { re, im }; }

// T, .true., f, .FALSE.: only the first letter counts.
FortranLogical "true or false"
  = "."? letter:[tf]i [a-z.]i* { return letter.toLowerCase() === "t"; }

QuotedText "text in quotes"
  = '"' @$[^"\n]* '"'
  / "'" @$[^'\n]* "'"

Blanks "a blank"
  = [ \t]+

RestOfText
  = $[^\n]*
