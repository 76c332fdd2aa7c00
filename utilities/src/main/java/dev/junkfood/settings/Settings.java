package dev.junkfood.settings;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An application's settings: {@code settings.yml}, deep-merged with {@code settings_<environment>.yml}, then
 * overridden by environment variables ({@code MAIL_HOST}) and system properties ({@code mail.host}). Missing files are
 * fine. Immutable and thread-safe.
 *
 * <p>Keys are dotted paths. A value stays the text that was typed until a getter asks for a type. Every getter throws
 * {@link SettingsException}, naming the key, the file and the line, for a value of the wrong kind; those without a
 * fallback also throw it for a key that is not set.
 */
public final class Settings {
    private static final Object SHARING = new Object();
    private static volatile @Nullable Settings shared;

    private final Lookup lookup;
    private final String environment;
    private final List<String> files;
    private final String prefix;

    private Settings(Lookup lookup, String environment, List<String> files, String prefix) {
        this.lookup = lookup;
        this.environment = environment;
        this.files = files;
        this.prefix = prefix;
    }

    /**
     * Loads an independent instance from a folder.
     *
     * @throws SettingsException if a file exists but cannot be read or is not valid
     * @throws IllegalArgumentException if the environment's name has anything but letters, digits, dots, dashes and
     *     underscores
     */
    public static Settings load(Path folder, String environment) {
        return builder().folder(folder).environment(environment).load();
    }

    /** Starts an independent instance with other sources or overrides. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Returns the application's one instance. Unless {@link #share} came first, the first call loads it with the
     * builder's defaults; if that fails, the next call tries again.
     *
     * @throws SettingsException if a file exists but cannot be read or is not valid
     * @throws IllegalArgumentException if the environment's name has anything but letters, digits, dots, dashes and
     *     underscores
     */
    public static Settings shared() {
        Settings settings = shared;
        if (settings != null) {
            return settings;
        }
        synchronized (SHARING) {
            if (shared == null) {
                shared = builder().load();
            }
            return shared;
        }
    }

    /**
     * Makes these settings the {@link #shared} ones.
     *
     * @throws IllegalStateException if there is a shared instance already
     */
    public static void share(Settings settings) {
        Objects.requireNonNull(settings, "settings");
        synchronized (SHARING) {
            if (shared != null) {
                throw new IllegalStateException(
                        "The shared settings are in use already. Call Settings.share once, before Settings.shared.");
            }
            shared = settings;
        }
    }

    /** Returns the environment that these settings were loaded for. */
    public String environment() {
        return environment;
    }

    /** Tells whether the key has a value, a list or a section. A YAML null counts as not set. */
    public boolean has(String key) {
        return find(key) != null || !lookup.names(prefix + key + ".").isEmpty();
    }

    /** Returns the names that the files set at this level, in their order. */
    public Set<String> keys() {
        return lookup.names(prefix);
    }

    /**
     * Returns the value as it was typed.
     *
     * @throws SettingsException if the key is not set, or its value is a list or a section
     */
    public String getString(String key) {
        return get(key, Conversion.TEXT);
    }

    /**
     * Returns the value as it was typed, or the fallback if the key is not set.
     *
     * @throws SettingsException if the value is a list or a section
     */
    public String getString(String key, String fallback) {
        return get(key, Conversion.TEXT, fallback);
    }

    /**
     * Returns a whole number, read in base ten: {@code 010} is ten. Underscores may group the digits.
     *
     * @throws SettingsException if the key is not set, or its value is not a whole number that fits an {@code int}
     */
    public int getInt(String key) {
        return get(key, Conversion.INT);
    }

    /**
     * As {@link #getInt(String)}, with a fallback for a key that is not set.
     *
     * @throws SettingsException if the value is not a whole number that fits an {@code int}
     */
    public int getInt(String key, int fallback) {
        return get(key, Conversion.INT, fallback);
    }

    /**
     * As {@link #getInt(String)}, up to 64 bits.
     *
     * @throws SettingsException if the key is not set, or its value is not a whole number that fits a {@code long}
     */
    public long getLong(String key) {
        return get(key, Conversion.LONG);
    }

    /**
     * As {@link #getLong(String)}, with a fallback for a key that is not set.
     *
     * @throws SettingsException if the value is not a whole number that fits a {@code long}
     */
    public long getLong(String key, long fallback) {
        return get(key, Conversion.LONG, fallback);
    }

    /**
     * Returns a finite number, written with a decimal point.
     *
     * @throws SettingsException if the key is not set, or its value is not a finite number
     */
    public double getDouble(String key) {
        return get(key, Conversion.DOUBLE);
    }

    /**
     * As {@link #getDouble(String)}, with a fallback for a key that is not set.
     *
     * @throws SettingsException if the value is not a finite number
     */
    public double getDouble(String key, double fallback) {
        return get(key, Conversion.DOUBLE, fallback);
    }

    /**
     * Returns an exact number with the scale that was typed.
     *
     * @throws SettingsException if the key is not set, or its value is not a number
     */
    public BigDecimal getDecimal(String key) {
        return get(key, Conversion.DECIMAL);
    }

    /**
     * As {@link #getDecimal(String)}, with a fallback for a key that is not set.
     *
     * @throws SettingsException if the value is not a number
     */
    public BigDecimal getDecimal(String key, BigDecimal fallback) {
        return get(key, Conversion.DECIMAL, fallback);
    }

    /**
     * Reads true, yes, on or 1, and false, no, off or 0, in any case.
     *
     * @throws SettingsException if the key is not set, or its value is none of these words
     */
    public boolean getBoolean(String key) {
        return get(key, Conversion.BOOLEAN);
    }

    /**
     * As {@link #getBoolean(String)}, with a fallback for a key that is not set.
     *
     * @throws SettingsException if the value is not a word for true or false
     */
    public boolean getBoolean(String key, boolean fallback) {
        return get(key, Conversion.BOOLEAN, fallback);
    }

    /**
     * Reads {@code 250ms}, {@code 30s}, {@code 5m}, {@code 2h}, {@code 7d} or ISO 8601. A unit is required.
     *
     * @throws SettingsException if the key is not set, or its value is not a duration with a unit
     */
    public Duration getDuration(String key) {
        return get(key, Conversion.DURATION);
    }

    /**
     * As {@link #getDuration(String)}, with a fallback for a key that is not set.
     *
     * @throws SettingsException if the value is not a duration with a unit
     */
    public Duration getDuration(String key, Duration fallback) {
        return get(key, Conversion.DURATION, fallback);
    }

    /**
     * Returns an immutable list of text. A single value, such as an override, is split at its commas.
     *
     * @throws SettingsException if the key is not set, or its value is a section, or a list with an item that is not
     *     text
     */
    public List<String> getList(String key) {
        Value value = require(key);
        return itemKeys(key, value).map(this::getString).toList();
    }

    /**
     * As {@link #getList(String)}, with a fallback for a key that is not set.
     *
     * @throws SettingsException if the value is a section, or a list with an item that is not text
     */
    public List<String> getList(String key, List<String> fallback) {
        return find(key) == null ? fallback : getList(key);
    }

    /**
     * Returns the settings under a key; they are empty if it is not set, though overrides still apply.
     *
     * @throws SettingsException if the files give the key a single value or a list
     */
    public Settings getSection(String key) {
        if (lookup.isValueOrList(prefix + key)) {
            throw Conversion.mismatch(prefix + key, require(key), "not a section");
        }
        return new Settings(lookup, environment, files, prefix + key + ".");
    }

    /**
     * Returns an immutable list of sections; it is empty if the key is not set.
     *
     * @throws SettingsException if the value is not a list, or an item is not a section
     */
    public List<Settings> getSections(String key) {
        Value value = find(key);
        if (value instanceof Value.Text) {
            throw Conversion.mismatch(prefix + key, value, "not a list");
        }
        return value == null
                ? List.of()
                : itemKeys(key, value).map(this::getSection).toList();
    }

    /** Names the environment and the keys at this level, but no value. */
    @Override
    public String toString() {
        return "Settings[" + environment + ", " + keys() + "]";
    }

    private Stream<String> itemKeys(String key, Value value) {
        if (value instanceof Value.Section) {
            throw Conversion.mismatch(prefix + key, value, "not a list");
        }
        return IntStream.range(0, lookup.size(prefix + key, value)).mapToObj(index -> key + "." + index);
    }

    private <T> T get(String key, Conversion<T> conversion) {
        return conversion.apply(prefix + key, require(key));
    }

    private <T> T get(String key, Conversion<T> conversion, T fallback) {
        Value value = find(key);
        return value == null ? fallback : conversion.apply(prefix + key, value);
    }

    private Value require(String key) {
        Value value = find(key);
        if (value != null) {
            return value;
        }
        String full = prefix + key;
        Value nothing = lookup.table().get(full);
        String problem = !(nothing instanceof Value.Nothing)
                ? '"' + full + "\" is not set. Add it to " + String.join(" or ", files)
                : nothing.place() + ": \"" + full + "\" has no value. Give it one";
        throw new SettingsException(problem + ", or set " + lookup.overrides().variableFor(full) + ".");
    }

    private @Nullable Value find(String key) {
        return lookup.find(prefix + Objects.requireNonNull(key, "key"));
    }

    /** Chooses the sources. Not thread-safe. */
    public static final class Builder {
        private final List<Source> sources = new ArrayList<>();
        private @Nullable String environment;
        private @Nullable Map<String, String> variables;
        private @Nullable Map<String, String> properties;
        private String prefix = "";

        private Builder() {}

        /**
         * Adds a folder, whose files win over earlier sources. With no source, {@code config} is read from the
         * classpath and then from the working directory.
         */
        public Builder folder(Path folder) {
            sources.add(new Source.Folder(Objects.requireNonNull(folder, "folder")));
            return this;
        }

        /** Adds a folder on the classpath of the thread's context class loader. */
        public Builder classpath(String folder) {
            return classpath(folder, contextLoader());
        }

        /** Adds a folder on a class loader's classpath. */
        public Builder classpath(String folder, ClassLoader loader) {
            sources.add(new Source.Classpath(
                    Objects.requireNonNull(folder, "folder"), Objects.requireNonNull(loader, "loader")));
            return this;
        }

        /**
         * Sets the environment. The default is the system property {@code app.env}, else the variable {@code APP_ENV},
         * else {@code development}.
         *
         * @throws IllegalArgumentException unless it is made of letters, digits, dots, dashes and underscores
         */
        public Builder environment(String environment) {
            this.environment = checked(environment);
            return this;
        }

        /** Takes only overrides with this prefix: {@code shop} gives {@code SHOP_MAIL_HOST}. Default: none. */
        public Builder overridePrefix(String prefix) {
            this.prefix = prefix.replaceFirst("[._]$", "");
            return this;
        }

        /** Uses these in place of the process's environment variables. */
        public Builder variables(Map<String, String> variables) {
            this.variables = Map.copyOf(variables);
            return this;
        }

        /** Uses these in place of the JVM's system properties. */
        public Builder properties(Map<String, String> properties) {
            this.properties = Map.copyOf(properties);
            return this;
        }

        /**
         * Reads the files and takes a snapshot of the overrides.
         *
         * @throws SettingsException if a file exists but cannot be read or is not valid
         * @throws IllegalArgumentException if the environment's name has anything but letters, digits, dots, dashes and
         *     underscores
         */
        public Settings load() {
            Map<String, String> variables = this.variables == null ? System.getenv() : this.variables;
            Map<String, String> properties = this.properties == null ? systemProperties() : this.properties;
            String chosen = environment;
            if (chosen == null) {
                String named = properties.getOrDefault("app.env", variables.getOrDefault("APP_ENV", ""));
                chosen = named.isBlank() ? "development" : checked(named.strip());
            }
            List<Source> from = sources.isEmpty()
                    ? List.of(new Source.Classpath("config", contextLoader()), new Source.Folder(Path.of("config")))
                    : sources;
            KeyTable table = new KeyTable();
            for (Source source : from) {
                table.overlay(source.read("settings"));
                table.overlay(source.read("settings_" + chosen));
            }
            List<String> files =
                    from.stream().map(source -> source.describe("settings.yml")).toList();
            return new Settings(new Lookup(table, new Overrides(prefix, variables, properties)), chosen, files, "");
        }

        private static String checked(String environment) {
            if (!environment.matches("[\\w.-]+")) {
                throw new IllegalArgumentException("The environment \"" + environment
                        + "\" cannot be part of a file name. Use letters, digits, dots, dashes and underscores.");
            }
            return environment;
        }

        private static Map<String, String> systemProperties() {
            Properties snapshot = (Properties) System.getProperties().clone();
            return snapshot.stringPropertyNames().stream()
                    .collect(Collectors.toMap(name -> name, snapshot::getProperty));
        }

        private static ClassLoader contextLoader() {
            return Objects.requireNonNullElse(
                    Thread.currentThread().getContextClassLoader(), Settings.class.getClassLoader());
        }
    }
}
