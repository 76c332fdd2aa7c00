/** The bus's store on MongoDB. */
module dev.junkfood.ceb.mongo {
    requires transitive dev.junkfood.ceb;
    requires transitive org.mongodb.bson;
    requires transitive org.mongodb.driver.core;
    requires transitive org.mongodb.driver.sync.client;

    exports dev.junkfood.ceb.mongo;
}
