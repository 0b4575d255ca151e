package dev.ogive.table.internal.bytes;

/** Bytes do not parse. Whoever knows the file they came from reports it as corruption. */
public final class MalformedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public MalformedException(String problem) {
    super(problem);
  }

  public static void check(boolean condition, String problem) {
    if (!condition) {
      throw new MalformedException(problem);
    }
  }
}
