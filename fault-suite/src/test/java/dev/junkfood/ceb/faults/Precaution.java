package dev.junkfood.ceb.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.SourcePositions;
import com.sun.source.util.TreeScanner;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/**
 * A statement of the core that a comment such as {@code // Precaution: keep version order.} marks. It is found by that
 * name and cut by its syntax, so the code may be renamed and moved freely.
 */
record Precaution(String name, Path file, int markEnd) {
    /** Removes the statement. Any other replacement is a new value for the variable that it declares. */
    static final String NOTHING = "";

    /** Stands for the variable's own value. */
    static final String VALUE = "$value";

    /** Stands for the first argument of the call that gives the variable its value. */
    static final String FIRST_ARGUMENT = "$argument";

    private static final Pattern MARK = Pattern.compile("// Precaution: ([^.\\n]+)\\.");

    static List<Precaution> all() throws IOException {
        List<Precaution> all = new ArrayList<>();
        try (Stream<Path> files = Files.walk(Path.of("../ceb-core/src/main/java"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                MARK.matcher(Files.readString(file))
                        .results()
                        .forEach(mark -> all.add(new Precaution(mark.group(1), file, mark.end())));
            }
        }
        return all;
    }

    static Precaution named(String name) throws IOException {
        return all().stream()
                .filter(each -> each.name.equals(name))
                .findFirst()
                .orElseThrow(() -> new AssertionError("No statement is marked \"// Precaution: " + name + ".\""));
    }

    /** Returns its file's source without it. */
    String cut(String replacement) throws IOException {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        try (StandardJavaFileManager files = compiler.getStandardFileManager(null, null, UTF_8)) {
            JavacTask task = (JavacTask)
                    compiler.getTask(null, files, null, List.of("-proc:none"), null, files.getJavaFileObjects(file));
            CompilationUnitTree unit = task.parse().iterator().next();
            SourcePositions positions = Trees.instance(task).getSourcePositions();
            Tree tree = firstStatement(unit, positions);
            String text = replacement;
            if (!replacement.equals(NOTHING)) {
                tree = ((VariableTree) tree).getInitializer();
                text = text.replace(VALUE, tree.toString());
            }
            if (replacement.contains(FIRST_ARGUMENT)) {
                text = text.replace(
                        FIRST_ARGUMENT,
                        ((MethodInvocationTree) tree).getArguments().get(0).toString());
            }
            return new StringBuilder(Files.readString(file))
                    .replace(
                            (int) positions.getStartPosition(unit, tree),
                            (int) positions.getEndPosition(unit, tree),
                            text)
                    .toString();
        }
    }

    private Tree firstStatement(CompilationUnitTree unit, SourcePositions positions) {
        List<Tree> after = new ArrayList<>();
        new TreeScanner<Void, Void>() {
            @Override
            public Void scan(Tree tree, Void unused) {
                if (tree instanceof StatementTree && positions.getStartPosition(unit, tree) > markEnd) {
                    after.add(tree);
                }
                return super.scan(tree, null);
            }
        }.scan(unit, null);
        return after.get(0);
    }
}
