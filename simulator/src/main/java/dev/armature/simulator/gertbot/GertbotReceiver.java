package dev.armature.simulator.gertbot;

import java.util.Arrays;
import java.util.Optional;

/** Cuts the host's bytes into requests. It goes by length alone, and has no time-out. */
final class GertbotReceiver {
  /** Stands for the opcode of a request that made no sense. */
  static final int GARBLED = -1;

  /** An opcode with its payload, of which byte 0 is usually the id. */
  record Request(int op, int[] payload) {
    int length() {
      return payload.length;
    }

    int u8(int at) {
      return payload[at];
    }

    int u16(int at) {
      return payload[at] * 256 + payload[at + 1];
    }

    int u24(int at) {
      return payload[at] * 65536 + u16(at + 1);
    }

    int s24(int at) {
      return u24(at) - (payload[at] >= 0x80 ? 1 << 24 : 0);
    }
  }

  private enum State {
    IDLE,
    OPCODE,
    PAYLOAD,
    TRAILER
  }

  private final FirmwareQuirks quirks;
  private final int[] payload = new int[12];
  private State state = State.IDLE;
  private int op;
  private int length;
  private int have;

  GertbotReceiver(FirmwareQuirks quirks) {
    this.quirks = quirks;
  }

  Optional<Request> take(int value) {
    switch (state) {
      case IDLE -> {
        if (value == 0xA0) {
          state = State.OPCODE;
        } else if (value == 0xA1 || value == 0xA4) {
          expect(value, value & 0x0F);
        }
      }
      case OPCODE -> {
        expect(value, payloadLength(value));
        if (length == 0) {
          return finish(GARBLED);
        }
      }
      case PAYLOAD -> {
        payload[have++] = value;
        if (have == length) {
          if (op >= 0xA1) {
            return finish(op);
          }
          state = State.TRAILER;
        }
      }
      case TRAILER -> {
        return finish(value == 0x50 || !quirks.checksTrailer() ? op : GARBLED);
      }
    }
    return Optional.empty();
  }

  private void expect(int opcode, int bytes) {
    op = opcode;
    length = bytes;
    have = 0;
    state = State.PAYLOAD;
  }

  private Optional<Request> finish(int opcode) {
    state = State.IDLE;
    return Optional.of(new Request(opcode, Arrays.copyOf(payload, length)));
  }

  /** Returns 0 for an opcode that this firmware lacks. */
  private int payloadLength(int opcode) {
    int since =
        switch (opcode) {
          case 0x1F, 0x21, 0x22 -> 4;
          case 0x23, 0x24, 0x25, 0x26 -> 5;
          case 0x27, 0x28 -> 7;
          case 0x29 -> 8;
          default -> 3;
        };
    if (quirks.release() < since) {
      return 0;
    }
    return switch (opcode) {
      case 0x03, 0x07, 0x0A, 0x0D, 0x0E, 0x13, 0x14, 0x15, 0x16, 0x17, 0x18, 0x1B, 0x1C, 0x24 -> 1;
      case 0x01, 0x02, 0x06, 0x0B, 0x21 -> 2;
      case 0x04, 0x05, 0x0C, 0x11, 0x1D, 0x22, 0x28 -> 3;
      case 0x08, 0x09, 0x0F, 0x10, 0x12, 0x1F -> 4;
      case 0x1A, 0x23 -> 5;
      case 0x25 -> 6;
      case 0x19, 0x29 -> 7;
      case 0x27 -> 9;
      case 0x26 -> 12;
      default -> 0;
    };
  }
}
