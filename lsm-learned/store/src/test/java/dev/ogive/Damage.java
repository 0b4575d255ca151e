package dev.ogive;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;

/** What can happen to a table's file while it is open. */
enum Damage {
  BYTE_CHANGED,
  BYTES_CHANGED_ALL_OVER,
  BLOCK_ZEROED,
  CUT_AT_A_MEMORY_PAGE,
  CUT_ANYWHERE,
  EMPTIED,
  OVERWRITTEN_BY_ANOTHER_TABLE,
  REPLACED_BY_ANOTHER_TABLE,
  DELETED;

  /** Whether the first quarter of the file stays as it was. */
  boolean sparesTheStart() {
    return this == BYTE_CHANGED
        || this == BLOCK_ZEROED
        || this == CUT_AT_A_MEMORY_PAGE
        || this == CUT_ANYWHERE;
  }

  /** A reader that has the file open or mapped keeps the old one. */
  boolean mayGoUnnoticed() {
    return this == REPLACED_BY_ANOTHER_TABLE || this == DELETED;
  }

  void applyTo(Path table, Path otherTable, Random random) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(table.toFile(), "rw")) {
      long place = file.length() / 2 + random.nextInt((int) file.length() / 8);
      switch (this) {
        case BYTE_CHANGED -> flip(file, place);
        case BYTES_CHANGED_ALL_OVER -> {
          for (long at = 0; at < file.length(); at += 1 + random.nextInt(600)) {
            flip(file, at);
          }
        }
        case BLOCK_ZEROED -> {
          file.seek(place);
          file.write(new byte[4096]);
        }
        case CUT_AT_A_MEMORY_PAGE -> file.setLength(place & -4096);
        case CUT_ANYWHERE -> file.setLength(place | 1);
        case EMPTIED -> file.setLength(0);
        case OVERWRITTEN_BY_ANOTHER_TABLE -> file.write(Files.readAllBytes(otherTable));
        case REPLACED_BY_ANOTHER_TABLE -> {
          Files.delete(table);
          Files.copy(otherTable, table);
        }
        case DELETED -> Files.delete(table);
      }
    }
  }

  static void flip(RandomAccessFile file, long at) throws IOException {
    file.seek(at);
    int old = file.read();
    file.seek(at);
    file.write(old ^ 0x10);
  }
}
