package dev.ogive.table;

/** How pages get from a file into memory. */
public enum ReadMode {
  /**
   * The default: map the file, and on each read copy and check the bytes that it needs. A file that
   * cannot be mapped, as when the process has too many mappings, is read as by {@link #POSITIONAL}.
   */
  MAPPED,
  /** The same as {@link #MAPPED}. */
  MAPPED_ALWAYS_VERIFIED,
  /** Read and check each page with a system call, and keep it in the page cache. */
  POSITIONAL
}
