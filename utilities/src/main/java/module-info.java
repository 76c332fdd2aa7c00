/** Codecs, checksums, one-time passwords, settings and assertions. */
module dev.junkfood.utilities {
    requires transitive org.jspecify;
    requires org.snakeyaml.engine;

    exports dev.junkfood.assertion;
    exports dev.junkfood.checksum;
    exports dev.junkfood.codec;
    exports dev.junkfood.otp;
    exports dev.junkfood.settings;
}
