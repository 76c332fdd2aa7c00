package dev.junkfood.settings;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A place that may hold settings files. */
sealed interface Source {
    int MAX_BYTES = 1 << 20;

    /** The file as error messages call it. */
    String describe(String name);

    @Nullable
    InputStream open(String name) throws IOException;

    /** Reads {@code stem.yml}, or {@code stem.yaml}; no entries if neither exists. */
    default Map<String, Value> read(String stem) {
        Map<String, Value> yml = readFile(stem + ".yml");
        Map<String, Value> yaml = readFile(stem + ".yaml");
        if (!yml.isEmpty() && !yaml.isEmpty()) {
            throw new SettingsException(describe(stem + ".yml") + " has " + stem + ".yaml beside it. Keep one.");
        }
        return yml.isEmpty() ? yaml : yml;
    }

    private Map<String, Value> readFile(String name) {
        String file = describe(name);
        try (InputStream in = open(name)) {
            byte[] bytes = in == null ? new byte[0] : in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new SettingsException(file + " is larger than 1 MiB. Keep bulk data in a file of its own.");
            }
            return YamlFile.parse(file, FileText.decode(file, bytes));
        } catch (IOException e) {
            throw new SettingsException(
                    file + " cannot be read (" + e + "). Check that it is a readable file in a folder.", e);
        }
    }

    record Folder(Path path) implements Source {
        @Override
        public String describe(String name) {
            return path.resolve(name).toString();
        }

        @Override
        public @Nullable InputStream open(String name) throws IOException {
            try {
                return Files.newInputStream(path.resolve(name));
            } catch (NoSuchFileException e) {
                return null;
            }
        }
    }

    record Classpath(String folder, ClassLoader loader) implements Source {
        @Override
        public String describe(String name) {
            return "classpath:" + resource(name);
        }

        @Override
        public @Nullable InputStream open(String name) {
            return loader.getResourceAsStream(resource(name));
        }

        private String resource(String name) {
            return (folder + "/" + name).replaceAll("/+", "/").replaceFirst("^/", "");
        }
    }
}
