package dev.junkfood.ceb.internal.subject;

/** A committed row of the subject is set aside, so a further commit would give its versions out again. */
public final class SubjectSetAside extends RuntimeException {
    private static final long serialVersionUID = 1L;

    SubjectSetAside(String subject, String rowId) {
        super("The subject \"" + subject + "\" takes no commands while its pending row \"" + rowId
                + "\" is set aside. Nothing was"
                + " saved. An operator must restore or discard that row; see health().");
    }
}
