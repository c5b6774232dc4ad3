// usage: node peer.js musicxml-io|verovio INPUT.xml OUTPUT.mid
const fs = require("fs");
const [peer, input, output] = process.argv.slice(2);
const text = fs.readFileSync(input, "utf8");
const library = require(peer);

if (peer === "musicxml-io") {
    fs.writeFileSync(output, library.exportMidi(library.parse(text)));
} else {
    library.module.onRuntimeInitialized = () => {
        const toolkit = new library.toolkit();
        toolkit.setOptions({ breaks: "none" });
        if (!toolkit.loadData(text))
            process.exit(1);
        fs.writeFileSync(output, Buffer.from(toolkit.renderToMIDI(), "base64"));
    };
}
