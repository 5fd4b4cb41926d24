require("./load.js").program.library();
