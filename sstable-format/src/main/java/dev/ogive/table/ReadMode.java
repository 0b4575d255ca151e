package dev.ogive.table;

/** How pages get from a file into memory. */
public enum ReadMode {
  /** The default: map the file, and check a page's checksum the first time it is touched. */
  MAPPED,
  /** Map the file, and check a page's checksum every time it is read from the mapping. */
  MAPPED_ALWAYS_VERIFIED,
  /** Read and check each page with a system call, and keep it in the page cache. */
  POSITIONAL
}
