package dev.junkfood.checks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ModifiersTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.Modifier;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The half of doclint's "missing" that we want: a comment, though not a tag for each parameter and result. */
class JavadocTest {
    private final List<String> bare = new ArrayList<>();

    @ParameterizedTest
    @MethodSource("dev.junkfood.checks.Library#all")
    void everyExportedTypeAndMethodHasAComment(Library library) throws IOException {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        List<Path> sources = Project.files(library.folder().resolve("src/main/java"), ".java");
        Set<String> exports = library.exports();
        try (StandardJavaFileManager files = compiler.getStandardFileManager(null, null, UTF_8)) {
            JavacTask task = (JavacTask) compiler.getTask(
                    null, files, null, List.of("-proc:none"), null, files.getJavaFileObjectsFromPaths(sources));
            for (CompilationUnitTree unit : task.parse()) {
                if (exports.contains(String.valueOf(unit.getPackageName()))) {
                    for (Tree type : unit.getTypeDecls()) {
                        visit(Trees.instance(task), new TreePath(new TreePath(unit), type), "", false);
                    }
                }
            }
        }
        assertThat(bare).as("public, with no Javadoc").isEmpty();
    }

    private void visit(Trees trees, TreePath path, String owner, boolean inInterface) {
        boolean commented = trees.getDocComment(path) != null;
        if (path.getLeaf() instanceof ClassTree type && isVisible(type.getModifiers(), inInterface)) {
            String name = owner + type.getSimpleName();
            if (!commented) {
                bare.add(name);
            }
            boolean contract = type.getKind() == Tree.Kind.INTERFACE || type.getKind() == Tree.Kind.ANNOTATION_TYPE;
            type.getMembers().forEach(member -> visit(trees, new TreePath(path, member), name + ".", contract));
        } else if (path.getLeaf() instanceof MethodTree method && isVisible(method.getModifiers(), inInterface)) {
            boolean inherited = method.getModifiers().toString().contains("@Override");
            if (!commented && !inherited) {
                bare.add(owner + method.getName());
            }
        }
    }

    private static boolean isVisible(ModifiersTree modifiers, boolean inInterface) {
        Set<Modifier> flags = modifiers.getFlags();
        return inInterface
                ? !flags.contains(Modifier.PRIVATE)
                : flags.contains(Modifier.PUBLIC) || flags.contains(Modifier.PROTECTED);
    }
}
