package org.wql.importer.rdf;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.wql.importer.Encodings;
import org.wql.importer.Format;

/**
 * An RDF file as the parser may see it: decoded, and with nothing that would make it fetch.
 *
 * @param syntax as Neosemantics names it
 */
record RdfText(String text, String syntax, Extent extent, List<String> warnings) {
  private static final Pattern XML_ENCODING =
      Pattern.compile("^(\\s*<\\?xml[^>]*?)\\s+encoding\\s*=\\s*[\"']([\\w.:-]+)[\"']");

  /** The limit is on the text's length with its entities expanded. */
  static RdfText of(byte[] content, Format format, long limit) throws TripleParser.Malformed {
    List<String> warnings = new ArrayList<>();
    String text = decoded(content, warnings);
    text = text.startsWith("\uFEFF") ? text.substring(1) : text;
    if (format == Format.JSON_LD) {
      return new RdfText(text, "JSON-LD", JsonLdSurvey.of(text), warnings);
    } else if (format == Format.RDF_XML) {
      text = XML_ENCODING.matcher(text).replaceFirst("$1");
      return new RdfText(text, "RDF/XML", XmlSurvey.of(text, limit), warnings);
    }
    TurtleSurvey survey = new TurtleSurvey(text);
    return new RdfText(survey.text(), survey.syntax(), survey.extent(), warnings);
  }

  private static String decoded(byte[] content, List<String> warnings) {
    Charset charset = Encodings.byMark(content).orElseGet(() -> declared(content));
    try {
      return charset.newDecoder().decode(ByteBuffer.wrap(content)).toString();
    } catch (CharacterCodingException e) {
      warnings.add("The file is not valid " + charset + ", and was read as Windows-1252.");
      return new String(content, Charset.forName("windows-1252"));
    }
  }

  /** An XML declaration that was readable byte by byte cannot be right about being UTF-16. */
  private static Charset declared(byte[] content) {
    Matcher declaration =
        XML_ENCODING.matcher(
            new String(content, 0, Math.min(content.length, 200), StandardCharsets.ISO_8859_1));
    return declaration.find()
            && declaration.group(2).matches("(?i)(?!utf)[a-z].*")
            && Charset.isSupported(declaration.group(2))
        ? Charset.forName(declaration.group(2))
        : StandardCharsets.UTF_8;
  }
}
