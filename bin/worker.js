require("./load.js").program.worker();
