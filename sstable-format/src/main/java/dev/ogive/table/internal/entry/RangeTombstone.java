package dev.ogive.table.internal.entry;

/** Deletes the versions older than {@code sequence} of the keys in {@code [from, to)}. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never handed to users.
public record RangeTombstone(byte[] from, byte[] to, long sequence) {}
