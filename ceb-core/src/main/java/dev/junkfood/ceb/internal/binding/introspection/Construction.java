package dev.junkfood.ceb.internal.binding.introspection;

import dev.junkfood.ceb.internal.binding.codec.Instantiator;
import java.util.List;

/**
 * One way to make an instance of a class.
 *
 * @param arguments the members that it sets, in order
 */
record Construction(Instantiator instantiator, List<Members> arguments) {
    /** Returns whether every member that is data is set, by this or afterwards through a public field or setter. */
    boolean coversPlainly(List<Members> members) {
        return members.stream()
                .allMatch(member -> !member.isData() || member.isSettable() || arguments.contains(member));
    }
}
