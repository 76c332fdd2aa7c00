package dev.junkfood.checks;

import static java.util.stream.Collectors.toSet;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A module that users depend on, as compiled by this build. */
record Library(Path folder) {
    private static final Map<Library, JavaClasses> IMPORTED = new HashMap<>();

    static List<Library> all() {
        return Project.sourceRoots().stream()
                .filter(sources -> Files.exists(sources.resolve("module-info.java")))
                .map(sources -> new Library(sources.resolve("../../..").normalize()))
                .toList();
    }

    static Library named(String artifact) {
        return new Library(Project.ROOT.resolve(artifact));
    }

    JavaClasses classes() {
        return IMPORTED.computeIfAbsent(this, key -> new ClassFileImporter().importPath(compiled()));
    }

    Set<String> packages() {
        return descriptor().packages();
    }

    Set<String> exports() {
        return descriptor().exports().stream()
                .filter(export -> !export.isQualified())
                .map(ModuleDescriptor.Exports::source)
                .collect(toSet());
    }

    private ModuleDescriptor descriptor() {
        return ModuleFinder.of(compiled()).findAll().iterator().next().descriptor();
    }

    private Path compiled() {
        return folder.resolve("target/classes");
    }

    @Override
    public String toString() {
        return folder.getFileName().toString();
    }
}
