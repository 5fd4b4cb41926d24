// The TERMS dialect, line by line. Which words a keyword takes is in src/deck/terms/keywords.ts.

// A keyword with its arguments, or a row of a counted list.
WordsLine
  = Blanks? words:(@Word Blanks?)* Comment? { return words; }

Word
  = text:QuotedText { return { text, column: offset() + 1, quoted: true }; }
  / !"#" [^ \t]+ { return { text: text(), column: offset() + 1, quoted: false }; }

// A row of Scatterers, where commas part words too.
ScattererLine
  = Blanks? words:(@ScattererWord Blanks? ","? Blanks?)* RestOfText { return words; }

ScattererWord
  = text:(QuotedText / $[^ \t,#]+) { return { text, column: offset() + 1, quoted: false }; }

Comment
  = "#" RestOfText

// The first word of a scatterer's row: Au@Ag_S2.
LabelLine
  = names:LabelName|1.., "@"| selection:("_S"i @Index)? !. { return { names, selection: selection ?? undefined }; }
  / RestOfText { return undefined; }

LabelName
  = $[a-z0-9]i+

Index
  = [0-9]+ { return Number(text()); }

// The first word of a selection: EE1:2_MM2:1.
RangesLine
  = @Range|1..4, "_"| !.
  / RestOfText { return undefined; }

Range
  = row:[em]i column:[em]i lowest:FortranInteger ":" highest:FortranInteger
    { return { block: (row + column).toUpperCase(), lowest, highest }; }

// A row of Shapes or Materials: spheroid Au@DF1 a=40,60 c=80,100. Whatever fits nowhere is `stray`.
DefinitionLine
  = Blanks? kind:Word subject:(Blanks !OptionName @Word)? options:(Blanks @Option)* Blanks? stray:Word? RestOfText
    { return { kind, subject: subject ?? undefined, options, stray: stray ?? undefined }; }

Option
  = name:OptionName Blanks? values:OptionValue|1.., Blanks? "," Blanks?| { return { name, values, column: offset() + 1 }; }

OptionName
  = @$[a-z]i+ Blanks? "="

OptionValue
  = QuotedText
  / $("(" [^)]* ")")
  / !OptionName @$[^ \t,#]+

ComplexLine
  = @FortranComplex !.
  / re:FortranReal !. { return { re, im: 0 }; }
  / RestOfText { return undefined; }
