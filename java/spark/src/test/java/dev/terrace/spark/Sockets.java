package dev.terrace.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What Linux says of a process's TCP sockets. */
final class Sockets {
  /** 127.0.0.1 on a little-endian machine, by itself or mapped into IPv6. */
  private static final String LOOPBACK = "(0{16}FFFF0000)?0100007F:\\w+";

  private Sockets() {}

  /** Checks that the process has sockets, and that all are bound to 127.0.0.1. */
  static void assertOnLoopback(long process) throws IOException {
    Set<String> open = new HashSet<>();
    try (DirectoryStream<Path> files =
        Files.newDirectoryStream(Path.of("/proc/" + process + "/fd"))) {
      for (Path file : files) {
        try {
          open.add(Files.readSymbolicLink(file).toString());
        } catch (NoSuchFileException closedMeanwhile) {
          continue;
        }
      }
    }
    Set<String> addresses = new HashSet<>();
    for (Path table : List.of(Path.of("/proc/net/tcp"), Path.of("/proc/net/tcp6"))) {
      for (String line : Files.exists(table) ? Files.readAllLines(table) : List.<String>of()) {
        String[] fields = line.strip().split("\\s+");
        if (open.contains("socket:[" + fields[9] + "]")) {
          addresses.add(fields[1]);
        }
      }
    }
    assertThat(addresses).isNotEmpty().allMatch(address -> address.matches(LOOPBACK));
  }
}
