package dev.ogive.table;

import org.jspecify.annotations.Nullable;

/** A failure of storage, such as a full disk. Misuse throws the JDK's usual exceptions instead. */
public class OgiveException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public OgiveException(String message) {
    super(message);
  }

  public OgiveException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
