/** The operators' command line. It is a program, and exports nothing. */
module dev.junkfood.ceb.cli {
    requires dev.junkfood.ceb.mongo;
    requires info.picocli;
    requires tools.jackson.core;

    opens dev.junkfood.ceb.cli to
            info.picocli;
}
