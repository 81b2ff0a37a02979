package dev.armature.deploy.jars;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;

/** Sizes up a zip's directory from its end record. Opening the zip would load all of it. */
final class ZipDirectory {
  static final String TOO_LARGE =
      "It holds too many files: the limit is 65,535, and 8 MiB for their list. Leave out what it does not need.";

  private static final int MAX_ENTRIES = 65_535;
  private static final int MAX_BYTES = 8 << 20;

  private static final int END = 0x06054b50;
  private static final int END_BYTES = 22;
  private static final int LONGEST_COMMENT = 65_535;
  private static final int END64 = 0x06064b50;

  /** Zip64's end record and its locator, which come just before the plain end record. */
  private static final int END64_BYTES = 56 + 20;

  private ZipDirectory() {}

  /** Returns false for a file that is no zip. */
  static boolean isTooLarge(Path zip) throws IOException {
    ByteBuffer tail;
    try (RandomAccessFile file = new RandomAccessFile(zip.toFile(), "r")) {
      long length = file.length();
      byte[] bytes = new byte[(int) Math.min(length, END64_BYTES + END_BYTES + LONGEST_COMMENT)];
      file.seek(length - bytes.length);
      file.readFully(bytes);
      tail = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
    for (int end = tail.limit() - END_BYTES; end >= 0; end--) {
      if (tail.getInt(end) == END) {
        int end64 = end - END64_BYTES;
        if (end64 >= 0 && tail.getInt(end64) == END64) {
          return tail.getLong(end64 + 32) > MAX_ENTRIES || tail.getLong(end64 + 40) > MAX_BYTES;
        }
        return Integer.toUnsignedLong(tail.getInt(end + 12)) > MAX_BYTES;
      }
    }
    return false;
  }
}
