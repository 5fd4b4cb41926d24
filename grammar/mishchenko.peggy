// One Fortran namelist group. Any text parses: what is wrong with it is left for the reader to say.

{{
const place = ({ start }) => ({ line: start.line, column: start.column });
}}

NamelistFile
  = (!Opening RestOfText "\n")* group:Group? .* { return group; }

Group
  = name:Opening Gap items:(!Closing @Item Gap)* closed:Closing? Gap leftover:Leftover?
    { return { name, items, closed: closed !== null, leftover }; }

Opening
  = Blanks? @GroupName

GroupName
  = [&$] Blanks? text:Name { return { text, ...place(location()) }; }

// A slash between digits is a fraction, which Fortran would take for the end without a word.
Closing
  = $("/" ![0-9.(] / [&$] "end"i / "$")

Item
  = name:Variable Spacing "=" Spacing value:(Null / !(Name Spacing "=") !Closing @Value)? { return { name, value }; }
  / value:Stray { return { name: null, value }; }

Variable
  = text:$(Name ("(" [^)\n]* ")")?) { return { text, ...place(location()) }; }

// 1* leaves the variable as it was.
Null
  = "1*" &(Closing / [ \t\n,;!#] / !.) { return null; }

// 1*x is x, once.
Value
  = ("1*" &[0-9.+-])? text:$(!Closing [^ \t\n,;!#=])+ { return { text, ...place(location()) }; }

Stray
  = Value
  / "=" { return { text: "=", ...place(location()) }; }

// The first assignment or group after the end. Other text there is a remark.
Leftover
  = (!Setting (Comment / .))* @Setting

Setting
  = GroupName
  / @Variable Blanks? "="

Name
  = $([a-z]i [a-z0-9_]i*)

Comment
  = [!#] RestOfText

Spacing
  = ([ \t\n] / Comment)*

Gap
  = ([ \t\n,;] / Comment)*
