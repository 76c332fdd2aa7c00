/** A fixture for commands, and the contract for stores. */
module dev.junkfood.ceb.test {
    requires transitive dev.junkfood.ceb;
    requires org.assertj.core;
    requires transitive org.junit.jupiter.api;

    exports dev.junkfood.ceb.test;

    opens dev.junkfood.ceb.test;
}
