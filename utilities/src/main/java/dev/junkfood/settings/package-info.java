/** An application's settings, from YAML files, environment variables and system properties. */
@NullMarked
package dev.junkfood.settings;

import org.jspecify.annotations.NullMarked;
