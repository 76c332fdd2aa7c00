/** A test slice for a Spring Boot application's commands. */
module dev.junkfood.ceb.spring.test {
    requires transitive dev.junkfood.ceb.spring;
    requires transitive dev.junkfood.ceb.test;
    requires spring.beans;
    requires spring.boot;
    requires transitive spring.boot.test;
    requires transitive spring.boot.test.autoconfigure;
    requires transitive spring.core;
    requires spring.test;

    exports dev.junkfood.ceb.spring.test;

    // Spring makes its beans by reflection.
    opens dev.junkfood.ceb.spring.test;
}
