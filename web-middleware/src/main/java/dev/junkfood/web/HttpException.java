package dev.junkfood.web;

import dev.junkfood.web.internal.input.BadInput;

/**
 * A failure that knows its own answer. {@link ErrorHandler} sends it with no mapping; with no handler in front, catch
 * it and send its {@link #response()}. Its message is meant for the client.
 */
public final class HttpException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** The answer. */
    private final ErrorResponse response;

    /**
     * Makes an exception that is answered as {@link ErrorResponse#of} describes.
     *
     * @throws IllegalArgumentException unless the status is from 400 to 599
     */
    public HttpException(int status, String code, String message) {
        this(ErrorResponse.of(status, code, message));
    }

    /** Makes an exception that is answered with the response, its headers and field errors included. */
    public HttpException(ErrorResponse response) {
        super(response.message());
        this.response = response;
    }

    static HttpException of(BadInput refused) {
        return new HttpException(ErrorResponse.forStatus(refused.status(), refused.getMessage()));
    }

    /** Returns the HTTP status. */
    public int status() {
        return response.status();
    }

    /** Returns the code that programs tell errors apart by. */
    public String code() {
        return response.code();
    }

    /** Returns the whole answer. */
    public ErrorResponse response() {
        return response;
    }
}
