package dev.junkfood.ceb.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Release 1.0.0 and this code share a database under load, through a deploy and a rollback. */
@Tag("slow")
@EnabledIfEnvironmentVariable(named = "RELEASE_JARS", matches = ".+")
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "It needs SIGTERM.")
class RollingDeployTest {
    @Test
    void everyGuaranteeHoldsWhileEachVersionIsStoppedAndRestartedInTurn(@TempDir Path folder) throws Exception {
        try (TestDatabase server = new TestDatabase();
                Nodes nodes = new Nodes(server.uri(), folder)) {
            nodes.formatTwo = false;
            nodes.useRelease(0, true);
            nodes.useRelease(1, true);
            nodes.start();
            nodes.awaitProgress();

            nodes.restart(0);
            nodes.restart(2);
            nodes.useRelease(1, false);
            nodes.restart(1);
            nodes.killAndReplace(0);
            nodes.useRelease(2, true);
            nodes.killAndReplace(2);
            nodes.awaitProgress();

            nodes.stopAndCheck(Nodes.LONGEST_WAIT);
        }
    }

    @Test
    void onceTheFormatIsRaisedAnOldNodeRefusesToStartAndOneLeftRunningDoesNoDamage(@TempDir Path folder)
            throws Exception {
        try (TestDatabase server = new TestDatabase();
                Nodes nodes = new Nodes(server.uri(), folder)) {
            nodes.formatTwo = false;
            nodes.useRelease(0, true);
            nodes.start();
            nodes.awaitProgress();

            nodes.formatTwo = true;
            nodes.restart(1);
            nodes.restart(2);
            nodes.awaitPerformed(200);

            assertThat(nodes.greetingOfRelease()).contains("has format 2", "Upgrade the library");
            nodes.useRelease(0, false);
            nodes.killAndReplace(0);
            nodes.stopAndCheck(Nodes.LONGEST_WAIT);
        }
    }
}
