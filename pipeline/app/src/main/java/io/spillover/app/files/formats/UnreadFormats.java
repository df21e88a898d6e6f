package io.spillover.app.files.formats;

import io.spillover.study.UserError;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.FilenameUtils;

/** Formats that users may bring and that are not read, each with a way to convert it. */
final class UnreadFormats {
  private static final String SAVE_AS =
      "open it in a spreadsheet program, and save it as .xlsx or CSV";
  private static final String UNPACK =
      "unpack it, and give the file inside or a zip or gzip archive of it";
  private static final String DOWNLOAD = "download the data themselves, as CSV";

  private static final List<Unread> ALL =
      List.of(
          new Unread(
              "\\xd0\\xcf\\x11\\xe0", "xls", "an .xls workbook, or one with a password", SAVE_AS),
          new Unread(
              "RD[ABX][23]\\n",
              "rdata rda",
              "an R workspace (.RData)",
              "in R, load() it and write the table with write.csv()"),
          new Unread(
              "[XB]\\n\\x00\\x00\\x00|A\\n[23]\\n\\d{6}\\n",
              "rds", "an R object (.rds)", inR("readRDS")),
          new Unread("\\$FL[23]", "sav zsav", "an SPSS file (.sav)", inR("haven::read_sav")),
          new Unread(
              ".{40,60}SPSS PORT FILE",
              "por",
              "an SPSS portable file (.por)",
              inR("haven::read_por")),
          new Unread(
              "\\x00{12}\\xc2\\xea\\x81\\x60",
              "sas7bdat",
              "a SAS data set (.sas7bdat)",
              inR("haven::read_sas")),
          new Unread(
              "HEADER RECORD\\*{7}LIB",
              "xpt", "a SAS transport file (.xpt)", inR("haven::read_xpt")),
          new Unread(
              "ARROW1\\x00|FEA1\\x00",
              "feather arrow",
              "an Arrow or Feather file",
              inR("arrow::read_feather")),
          new Unread(
              "\\x80[\\x02-\\x05]",
              "pkl pickle",
              "a Python pickle",
              "in Python, run pandas.read_pickle(FILE).to_csv('data.csv')"),
          new Unread(
              "PARE[\\x00-\\x1f\\x80-\\xff]",
              "",
              "an encrypted Parquet file",
              "write it anew without encryption"),
          new Unread(
              "SQLite format 3\\x00",
              "sqlite",
              "an SQLite database",
              "export the table as CSV, as with sqlite3 -csv -header"),
          new Unread(
              "\\x00\\x01\\x00\\x00Standard ",
              "mdb accdb",
              "an Access database",
              "export the table as CSV"),
          new Unread(
              "\\x89HDF|CDF[\\x01\\x02\\x05]|II[*+]\\x00|MM\\x00[*+]",
              "nc h5 tif tiff",
              "a NetCDF, HDF5 or TIFF file",
              "summarise it by unit, and save that table as CSV"),
          new Unread("%PDF", "", "a PDF file", DOWNLOAD),
          new Unread(
              "(\\xef\\xbb\\xbf)?\\s*<(?i:!doctype html|html[ >])", "", "a web page", DOWNLOAD),
          new Unread("(\\xef\\xbb\\xbf)?\\s*<\\?xml ", "", "an XML file", DOWNLOAD),
          new Unread(
              "version https://git-lfs",
              "",
              "a Git LFS pointer and not the data",
              "run 'git lfs pull'"),
          new Unread("7z\\xbc\\xaf", "7z", "a 7-Zip archive", UNPACK),
          new Unread("Rar!\\x1a", "rar", "a RAR archive", UNPACK),
          new Unread("BZh\\d1AY&SY", "bz2", "compressed with bzip2", UNPACK),
          new Unread("\\xfd7zXZ", "xz", "compressed with xz", UNPACK),
          new Unread("\\x28\\xb5\\x2f\\xfd", "zst", "compressed with Zstandard", UNPACK),
          new Unread(".{257}ustar[ \\x00]", "tar tgz", "a tar archive", UNPACK),
          new Unread(
              "PK\\x03\\x04.{26}mimetypeapplication/vnd.oasis",
              "ods",
              "an OpenDocument file (.ods)",
              SAVE_AS));

  /** {@code start} matches the first bytes, each as one character. */
  private record Unread(Pattern start, List<String> extensions, String description, String remedy) {
    Unread(String start, String extensions, String description, String remedy) {
      this(
          Pattern.compile(start, Pattern.DOTALL),
          extensions.isEmpty() ? List.of() : List.of(extensions.split(" ", -1)),
          description,
          remedy);
    }
  }

  private UnreadFormats() {}

  /** Refuses a source in one of these formats. */
  static void check(TableSource source, String place) {
    for (Unread format : ALL) {
      if (format.start().matcher(source.start()).lookingAt()) {
        throw refusal(place, source.name(), format.description(), format.remedy());
      }
    }
    ZipFile zip = source.zip();
    if (zip != null && zip.getEntry("xl/workbook.bin") != null) {
      throw refusal(place, source.name(), "a binary workbook (.xlsb)", SAVE_AS);
    }
  }

  /** Whether the entry of an archive is named like data in one of these formats. */
  static boolean hasExtension(String name) {
    String extension = FilenameUtils.getExtension(name.toLowerCase(Locale.ROOT));
    return ALL.stream().anyMatch(format -> format.extensions().contains(extension));
  }

  private static UserError refusal(String place, String name, String description, String remedy) {
    return new UserError(
        "%s: %s is %s, which is not read; %s".formatted(place, name, description, remedy));
  }

  private static String inR(String reader) {
    return "in R, run write.csv(" + reader + "(FILE), 'data.csv', row.names = FALSE)";
  }
}
