package dev.junkfood.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.servlet.http.Part;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InMemoryPartTests {
    @Test
    void itHasTheGemsDefaultsAndItsOwnCopyOfTheBytes() throws IOException {
        byte[] bytes = {1, 2};
        Part part = InMemoryPart.of(bytes);
        bytes[0] = 9;

        assertThat(List.of(part.getName(), part.getSubmittedFileName(), part.getContentType()))
                .containsExactly("unnamed", "unnamed", "application/octet-stream");
        assertThat(part.getSize()).isEqualTo(2);
        assertThat(part.getInputStream().readAllBytes()).containsExactly(1, 2);
        assertThat(part.getInputStream().readAllBytes()).containsExactly(1, 2);
    }

    @Test
    void headersIgnoreCaseAndAreCopies() {
        Part part = InMemoryPart.of(new byte[0], "a\"\n.pdf", "application/pdf", "fax");
        part.getHeaderNames().clear();
        part.getHeaders("content-type").clear();

        assertThat(part.getHeaderNames()).containsExactly("Content-Disposition", "Content-Type");
        assertThat(part.getHeaders("CONTENT-TYPE")).containsExactly("application/pdf");
        assertThat(part.getHeader("content-disposition"))
                .isEqualTo("form-data; name=\"fax\"; filename=\"a%22%0A.pdf\"");
        assertThat(part.getHeader("Other")).isNull();
        assertThat(part.getHeaders("Other")).isEmpty();
    }

    @Test
    void itWritesFilesUntilItIsDeleted(@TempDir Path folder) throws IOException {
        byte[] pdf = {7};
        // snippet: in-memory-part
        Part fax = InMemoryPart.of(pdf, "555-1234.pdf", "application/pdf");
        // end snippet
        fax.write(folder.resolve("absolute").toString());
        fax.write(folder.getFileName() + "/relative");
        assertThatThrownBy(() -> fax.write("../outside")).hasMessageContaining("leaves the temporary folder");
        fax.delete();

        assertThat(folder.resolve("absolute")).hasBinaryContent(pdf);
        assertThat(folder.resolve("relative")).hasBinaryContent(pdf);
        assertThatThrownBy(fax::getInputStream).isInstanceOf(IOException.class).hasMessageContaining("deleted");
    }
}
