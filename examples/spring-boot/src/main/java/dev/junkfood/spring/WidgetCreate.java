package dev.junkfood.spring;

import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.OnSubjects;
import dev.junkfood.ceb.binding.Default;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Size;
import java.util.List;

// snippet: spring-command
record WidgetCreate(
        @NotBlank @Size(max = 80) String name,
        @Default("red") @InStock String color) implements Command, OnSubjects {
    @Override
    public List<String> subjects() {
        return List.of("widget/" + name);
    }
}
// end snippet
