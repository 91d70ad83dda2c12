import { html, raw } from "hono/html";
import type { CommentInfo, ThreadInfo } from "../../core/api/responses";
import { elementText, pointText, valueText, whenText } from "../../core/review/anchor-text";
import { renderMarkdown } from "../../core/review/markdown";
import type { Review } from "./review";

const STYLE = `
  body { max-width: 900px; margin: 40px auto; padding: 0 24px; color: #181c24; font: 14px/1.5 Inter, system-ui, sans-serif; }
  h1 { margin: 0; font-size: 26px; }
  h2 { margin: 36px 0 0; padding-bottom: 6px; border-bottom: 2px solid; font-size: 18px; break-after: avoid; }
  h3 { margin: 0 0 8px; font-size: 15px; }
  a { color: #2f55d4; }
  article { display: grid; grid-template-columns: 44% minmax(0, 1fr); gap: 24px; padding: 20px 0;
    border-bottom: 1px solid #dde1e8; break-inside: avoid; overflow-wrap: anywhere; }
  img { width: 100%; border: 1px solid #dde1e8; border-radius: 6px; }
  dl { display: grid; grid-template-columns: auto 1fr; gap: 0 12px; margin: 6px 0 0; font-size: 12px; }
  dd { margin: 0; }
  dt, time, .muted { color: #5a6373; }
  time { font-size: 12px; }
  pre { white-space: pre-wrap; }
  .comment { margin-bottom: 12px; }
  .comment p { margin: 2px 0; white-space: pre-line; }
  .open, .resolved { margin-left: 6px; padding: 1px 8px; border: 1px solid; border-radius: 10px; font-size: 12px; }
  .open { color: #855100; }
  .resolved { color: #17703f; }
  @media print { body { margin: 0; padding: 0; } }`;

const time = (iso: string) => html`<time datetime="${iso}">${iso.slice(0, 16).replace("T", " ")} UTC</time>`;

const comment = ({ author, body, createdAt }: CommentInfo) =>
  body === null
    ? ""
    : html`<div class="comment"><strong>${author.name}</strong> ${time(createdAt)} ${raw(renderMarkdown(body))}</div>`;

/** Stands in a template for the parts that are sent one by one. Users' text, being escaped, cannot hold it. */
const GAP = "<!--gap-->";

async function* around(template: unknown, inside: AsyncIterable<string>): AsyncGenerator<string> {
  const [before, after] = String(await template).split(GAP);
  yield before;
  yield* inside;
  yield after;
}

async function* commentsOf({ comments }: ThreadInfo): AsyncGenerator<string> {
  for (const each of comments) yield String(await comment(each));
}

function article({ id, number, resolved, version, anchor }: ThreadInfo, origin: string, picture: string | null) {
  const status = resolved ? "resolved" : "open";
  const facts = [
    ["Version", version.number],
    ["Element", elementText(anchor)],
    ["Point", pointText(anchor)],
    ["Value", valueText(anchor)],
    ["When", whenText(anchor)],
  ].filter(([, value]) => value !== null);
  return html`<article>
    <div>
      ${picture ? html`<img src="${picture}" alt="The view of thread ${number}" />` : ""}
      <dl>
        ${facts.map(
          ([name, value]) =>
            html`<dt>${name}</dt>
              <dd>${value}</dd>`,
        )}
      </dl>
    </div>
    <div>
      <h3><a href="${origin}/threads/${id}">Thread ${number}</a> <span class="${status}">${status}</span></h3>
      ${raw(GAP)}
    </div>
  </article>`;
}

type PictureOf = (thread: ThreadInfo) => Promise<string | null>;

async function* sections({ datasets, origin }: Review, pictureOf: PictureOf): AsyncGenerator<string> {
  for (const { name, threads } of datasets) {
    let headed = false;
    for await (const thread of threads) {
      if (!headed) yield String(await html`<h2>${name}</h2>`);
      headed = true;
      yield* around(article(thread, origin, await pictureOf(thread)), commentsOf(thread));
    }
  }
}

/** One file that needs no network and runs no script. `html` escapes whatever is put into it. */
export function reviewReport(
  review: Review,
  { open, resolved }: { open: number; resolved: number },
  pictureOf: PictureOf,
): AsyncGenerator<string> {
  const page = html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width" />
        <meta
          http-equiv="Content-Security-Policy"
          content="default-src 'none'; img-src data:; style-src 'unsafe-inline'"
        />
        <title>Review of ${review.project}</title>
        ${raw(`<style>${STYLE}</style>`)}
      </head>
      <body>
        <main>
          <h1>Review of ${review.project}</h1>
          <p class="muted">${open} open, ${resolved} resolved. Exported ${time(review.exportedAt)}.</p>
          ${raw(GAP)}
        </main>
      </body>
    </html>`;
  return around(page, sections(review, pictureOf));
}
