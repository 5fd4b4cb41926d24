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

// 3*0.5 stands for three values, and 3* for three nulls, which leave their variables as they were.
Group
  = count:Count &End { return Array(count).fill(null); }
  / count:Count value:Value { return Array(count).fill(value); }
  / value:Value { return [value]; }

// No list has a use for more than 2000 values, and surplus ones are ignored.
Count
  = digits:$("0"* [1-9] [0-9]*) "*" { return Math.min(Number(digits), 2000); }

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
