// One row of a side file. src/deck/table-rows.ts chooses how its fields are parted.

NumberLine
  = @FortranReal !.
  / RestOfText { return undefined; }

// Commas part fields, as do blanks.
CommaLine
  = Blanks? head:CommaField tail:((Blanks? "," Blanks? / Blanks !"#") @CommaField)* RestOfText
    { return [head, ...tail]; }

CommaField
  = QuotedText / $[^ \t,#]*

// Commas stay in their fields, where they may be decimal marks.
BlankLine
  = Blanks? head:BlankField tail:((Blanks? ";" Blanks? / Blanks !"#") @BlankField)* RestOfText
    { return [head, ...tail]; }

BlankField
  = QuotedText / $[^ \t;#]*
