//! PNG, PDF and outlined SVG, all from one parsed tree. No font of the system is used.

use std::sync::Arc;

use krilla::geom::Size;
use krilla::page::PageSettings;
use krilla_svg::{SurfaceExt, SvgSettings};
use metapool_core::InvalidValue;
use resvg::usvg::fontdb::{self, Source};
use resvg::{tiny_skia, usvg};

use super::Figure;
use super::fonts::built_in;
use crate::PlotError;

/// About 1 GB of memory.
const MOST_PIXELS: u64 = 250_000_000;

fn failed(reason: impl std::fmt::Debug) -> PlotError {
    PlotError::Render(format!("{reason:?}"))
}

impl Figure {
    fn tree(&self) -> Result<usvg::Tree, PlotError> {
        let mut fonts = fontdb::Database::new();
        let mut load = |source| {
            let id = *fonts.load_font_source(source).first()?;
            Some(fonts.face(id)?.families.first()?.0.clone())
        };
        let [own, _] = [false, true]
            .map(|bold| load(Source::Binary(Arc::new(built_in(bold)))).unwrap_or_default());
        let user = self
            .font
            .as_ref()
            .and_then(|font| load(Source::Binary(font.0.clone())))
            .unwrap_or_default();
        // Text in a family that is not found falls to these, and would otherwise vanish.
        fonts.set_serif_family(&own);
        fonts.set_sans_serif_family(&own);
        usvg::Tree::from_str(
            &self.svg("", &user),
            &usvg::Options { fontdb: Arc::new(fonts), ..usvg::Options::default() },
        )
        .map_err(failed)
    }

    /// An SVG file whose text is outlines, for programs that ignore embedded fonts.
    ///
    /// # Errors
    /// If the renderer fails.
    pub fn to_outlined_svg(&self) -> Result<String, PlotError> {
        Ok(self.tree()?.to_string(&usvg::WriteOptions {
            coordinates_precision: 3,
            ..usvg::WriteOptions::default()
        }))
    }

    /// A PNG file at this many dots per inch, which it records.
    ///
    /// # Errors
    /// Unless `dpi` is from 30 to 2400 and the picture has at most 250 million pixels.
    pub fn to_png(&self, dpi: f64) -> Result<Vec<u8>, PlotError> {
        InvalidValue::unless((30.0..=2400.0).contains(&dpi), "dpi", dpi, "from 30 to 2400")?;
        let [width, height] =
            [self.size().0, self.size().1].map(|points| (points * dpi / 72.0).round() as u32);
        let fits = u64::from(width) * u64::from(height) <= MOST_PIXELS;
        let mut pixels = fits
            .then(|| tiny_skia::Pixmap::new(width, height))
            .flatten()
            .ok_or(PlotError::TooLarge(width, height))?;
        pixels.fill(tiny_skia::Color::WHITE);
        let tree = self.tree()?;
        let scale = width as f32 / tree.size().width();
        resvg::render(&tree, tiny_skia::Transform::from_scale(scale, scale), &mut pixels.as_mut());

        let (mut bytes, per_metre) = (Vec::new(), (dpi / 0.0254).round() as u32);
        let mut encoder = png::Encoder::new(&mut bytes, width, height);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_pixel_dims(Some(png::PixelDimensions {
            xppu: per_metre,
            yppu: per_metre,
            unit: png::Unit::Meter,
        }));
        let opaque: Vec<u8> = pixels
            .take()
            .chunks_exact(4)
            .flat_map(|pixel| [pixel[0], pixel[1], pixel[2]])
            .collect();
        let mut writer = encoder.write_header().map_err(failed)?;
        writer.write_image_data(&opaque).and_then(|()| writer.finish()).map_err(failed)?;
        Ok(bytes)
    }

    /// A PDF file of one page, with text that can be selected.
    ///
    /// # Errors
    /// If the renderer fails.
    pub fn to_pdf(&self) -> Result<Vec<u8>, PlotError> {
        let (tree, (width, height)) = (self.tree()?, self.size());
        let size =
            Size::from_wh(width as f32, height as f32).ok_or_else(|| failed("an empty page"))?;
        let mut document = krilla::Document::new();
        let mut page = document.start_page_with(PageSettings::new(size));
        let mut surface = page.surface();
        surface.draw_svg(&tree, size, SvgSettings::default());
        surface.finish();
        page.finish();
        document.finish().map_err(failed)
    }
}
