package dev.junkfood.ceb.web.internal.console;

import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.audit.Problem;
import dev.junkfood.ceb.audit.Verification;
import dev.junkfood.ceb.web.internal.Query;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Verification, which reads the whole log and so runs only when it is asked for, and the exports. */
record VerifyPage(String earlierHead, String head, @Nullable Result result) {
    private static final int MOST_SHOWN = 200;

    record Result(
            boolean ok, String records, String erased, String problemCount, boolean cut, List<Finding> findings) {}

    record Finding(String change, String id, String href, String message) {}

    static View of(AuditLog log, Query query) {
        String earlier = query.text("head").orElse("");
        VerifyPage page;
        if (query.text("run").isEmpty() && earlier.isEmpty()) {
            page = new VerifyPage("", log.head(), null);
        } else {
            Verification found = log.verify(query.verifyOptions());
            List<Finding> findings = found.problems().stream()
                    .limit(MOST_SHOWN)
                    .map(VerifyPage::finding)
                    .toList();
            page = new VerifyPage(
                    earlier,
                    found.ok() ? found.head() : "",
                    new Result(
                            found.ok(),
                            Formats.count(found.records(), "record"),
                            found.erasedRecords() == 0
                                    ? ""
                                    : Formats.count(found.erasedValues(), "value") + " in "
                                            + Formats.count(found.erasedRecords(), "record"),
                            Formats.count(found.problemCount(), "problem"),
                            found.problemCount() > findings.size(),
                            findings));
        }
        return new View("verify", View.Section.VERIFY, "Verify", page);
    }

    private static Finding finding(Problem problem) {
        String href = switch (problem.kind()) {
            case COMMAND -> Link.command("", problem.id()).href();
            case EVENT -> Link.event("", problem.id()).href();
            case PAGE -> "";
        };
        return new Finding(
                problem.change().name().toLowerCase(Locale.ROOT),
                problem.kind().name().toLowerCase(Locale.ROOT) + " " + problem.id(),
                problem.change() == Problem.Change.REMOVED ? "" : href,
                problem.message());
    }
}
