// snippet: first-module
module demo {
    requires dev.junkfood.ceb.mongo;
    requires dev.junkfood.mongo.embedded;

    opens demo; // the bus and the validator read your commands and events
}
// end snippet
