package dev.junkfood.ceb.mongo;

/**
 * An aligned stretch of places in the log, which are sequences or positions. A block of level 0 has 32 places, and each
 * higher one has 32 blocks of the level below.
 *
 * @param number its place among the blocks of its level, from 0
 */
record Block(int level, long number) {
    static final int PARTS = 32;

    static Block holding(int level, long place) {
        return new Block(level, (place - 1) / size(level));
    }

    static long size(int level) {
        return 1L << (5 * (level + 1));
    }

    long first() {
        return number * size(level) + 1;
    }

    long last() {
        return (number + 1) * size(level);
    }

    Block part(int index) {
        return new Block(level - 1, number * PARTS + index);
    }

    Block parent() {
        return new Block(level + 1, number / PARTS);
    }

    Block next() {
        return new Block(level, number + 1);
    }
}
