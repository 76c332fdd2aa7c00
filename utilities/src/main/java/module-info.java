/** Codecs, checksums, one-time passwords, settings and assertions. */
module dev.junkfood.utilities {
    requires transitive org.jspecify;
    requires org.snakeyaml.engine;

    exports dev.junkfood.settings;
}
