//! Text in any encoding and with any line ends, as a stream of UTF-8.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::{Decoder, DecoderResult, UTF_8};

use crate::Problem;
use crate::formats::archive::io_problem;
use crate::formats::text;

type Input = Box<dyn BufRead + Send>;

/// The input without its byte-order mark. Ordinary UTF-8 is passed through untouched and unchecked.
pub(super) fn decoded(mut input: Input, named: Option<&str>) -> Result<Input, Problem> {
    let head = input.fill_buf().map_err(io_problem)?;
    let (encoding, mark) = text::encoding(head, named)?;
    // The last byte might be the first half of a CRLF.
    let returns = !head.contains(&b'\n') && head[..head.len().saturating_sub(2)].contains(&b'\r');
    input.consume(mark);
    if encoding == UTF_8 && !returns {
        return Ok(input);
    }
    let decoder = encoding.new_decoder_without_bom_handling();
    Ok(Box::new(BufReader::new(Decoded { input, decoder, returns, ended: false })))
}

struct Decoded {
    input: Input,
    decoder: Decoder,
    /// Whether a carriage return alone ends a line.
    returns: bool,
    ended: bool,
}

impl Read for Decoded {
    /// The buffer must have room for a character, as a `BufReader`'s does.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut written = 0;
        while written == 0 && !self.ended {
            let bytes = self.input.fill_buf()?;
            self.ended = bytes.is_empty();
            let (result, read, count) =
                self.decoder.decode_to_utf8_without_replacement(bytes, buffer, self.ended);
            if let DecoderResult::Malformed(..) = result {
                return Err(io::Error::other(text::invalid(self.decoder.encoding())));
            }
            self.input.consume(read);
            written = count;
        }
        if self.returns {
            buffer[..written]
                .iter_mut()
                .filter(|byte| **byte == b'\r')
                .for_each(|end| *end = b'\n');
        }
        Ok(written)
    }
}
