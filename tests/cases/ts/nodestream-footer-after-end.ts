import { PassThrough } from "node:stream";
import { text } from "node:stream/consumers";

function sitemap(paths: string[]): PassThrough {
  const xml = new PassThrough();
  xml.write("<urlset>");
  for (const path of paths) {
    xml.write(`<url><loc>${path}</loc></url>`);
  }
  xml.end();
  xml.write("</urlset>"); // want no-send-after-close `xml.write("</urlset>")`
  return xml;
}

const page = await text(sitemap(["/", "/pricing"]));
console.log(page);
