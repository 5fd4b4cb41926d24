// The lines of an MSTM deck. A keyword stands on one line and its value on the next, so which rule applies to a
// line depends on the keyword above it: src/deck/mstm/blocks.ts decides.

// The first word, in lower case; null on an empty line or a comment.
KeywordLine
  = [ \t,;]* ([!%#] RestOfText)? !. { return null; }
  / [ \t"']* word:$[^ \t,;"'=!]* RestOfText { return word.toLowerCase(); }

// Fortran's list-directed input. A slash or a comment sign ends the list. What is no value is kept as text.
ValuesLine
  = Blanks? groups:(@Group Separator? / Missing)* RestOfText { return groups.flat(); }

Separator
  = Blanks? [,;] Blanks?
  / Blanks

// 3*0.5 stands for three values.
Group
  = count:$([1-9] [0-9]?) "*" value:Value { return Array(Number(count)).fill(value); }
  / value:Value { return [value]; }

Missing
  = [,;] Blanks? { return [""]; }

Value
  = @(FortranReal / FortranComplex / FortranLogical) &End
  / ["'] @(FortranReal / FortranComplex / FortranLogical) ["'] &End
  / $[^ \t,;/!%#]+

End
  = [ \t,;/!%#]
  / !.

// A file name is the line as typed, less the quotes and empty cells that a spreadsheet adds.
NameLine
  = Blanks? @QuotedText [ \t,;]* !.
  / name:RestOfText { return name.replace(/[\s,;]+$/, "").trim(); }
