// Talking to the service. Long work shows its progress, and can be cancelled.

import { h } from "./dom.js";

/** The service's words are for whoever may change its settings. A visitor cannot. */
export function forVisitors(detail) {
  if (!detail.includes("TOPOGRAPH_")) return detail;
  const plain = detail
    .replace(/,? (?:past|five times) the limit TOPOGRAPH_.*/s, "")
    .replace(/ within TOPOGRAPH_\w+=(\d+)/g, " within $1")
    .replace(/ \(TOPOGRAPH_[^)]*\)/g, "")
    .replace(/TOPOGRAPH_\w+=/g, "");
  return /[.!?]$/.test(plain) ? plain : `${plain}. That is more than this service is set up to do.`;
}

export class Refusal extends Error {
  constructor(problem) {
    super(forVisitors(problem.detail));
    this.problem = problem;
  }
}

// A page opened as https://name:token@host may not fetch URLs that repeat those credentials.
export const absolute = (path) => new URL(path, location.origin + location.pathname).href;

export class Client {
  constructor(signal) {
    this.signal = signal;
    this.watched = new Map();
  }

  async #fetch(path, options = {}) {
    const url = new URL(absolute(path));
    url.searchParams.set("integers", "string");
    const headers = { Prefer: "wait=1", ...options.headers };
    try {
      return await fetch(url, { ...options, headers, signal: this.signal });
    } catch (error) {
      if (this.signal.aborted) throw error;
      throw new Refusal({ detail: "The service cannot be reached. Is it running?" });
    }
  }

  async #checked(response) {
    if (response.ok) return response;
    const fallback = { detail: `The service answered with status ${response.status}.` };
    throw new Refusal(await response.json().catch(() => fallback));
  }

  async send(path, options) {
    for (;;) {
      try {
        return await this.#checked(await this.#fetch(path, options));
      } catch (error) {
        if (error.problem?.code !== "still_computing") throw error;
        await this.finished(error.problem.job);
      }
    }
  }

  /** Any answer may have warnings, and each is shown once above the view. */
  async json(path, options) {
    const answer = await (await this.send(path, options)).json();
    const place = document.getElementById("warnings");
    for (const warning of this.signal.aborted ? [] : answer.warnings ?? []) {
      if (!place.textContent.includes(warning)) place.append(h("p", {}, `Please check. ${warning}`));
    }
    return answer;
  }

  get(path) {
    return this.json(path);
  }

  /** A list with the items of all its pages. */
  async whole(path) {
    const first = await this.get(path);
    let { items, next } = first;
    while (next) {
      const page = await this.get(next);
      [items, next] = [items.concat(page.items), page.next];
    }
    return { ...first, items, next };
  }

  post(path, body) {
    const headers = { "Content-Type": "application/json" };
    return this.json(path, { method: "POST", headers, body: JSON.stringify(body) });
  }

  finished(job) {
    if (!this.watched.has(job.id)) {
      this.watched.set(job.id, this.#watch(job).finally(() => this.watched.delete(job.id)));
    }
    return this.watched.get(job.id);
  }

  async #watch(job) {
    const path = `v1/jobs/${job.id}`;
    const bar = h("progress", { max: 1, "aria-label": "Progress" });
    const words = h("span");
    const cancel = () => this.#fetch(path, { method: "DELETE" }).catch(() => {});
    const row = h("div", {}, bar, words, h("button", { onclick: cancel }, "Cancel"));
    document.getElementById("work").append(row);
    try {
      while (job.state === "queued" || job.state === "running") {
        if (job.progress > 0) bar.value = job.progress;
        const text = `${job.state === "queued" ? "Waiting" : "Computing"}: ${job.task.replaceAll("_", " ")}`;
        if (words.textContent !== text) words.textContent = text;
        await new Promise((resolve) => setTimeout(resolve, 100));
        job = await (await this.#checked(await this.#fetch(path))).json();
      }
    } finally {
      row.remove();
    }
    if (job.state === "cancelled") throw new Refusal({ code: "cancelled", detail: "Cancelled." });
    if (job.state === "failed") throw new Refusal(job.error);
  }
}

/** A placeholder that becomes `render(answer)`, or says why there is no answer. */
export function later(answer, render) {
  const holder = h("div", {}, h("p", { class: "note" }, "Working…"));
  answer.then((value) => holder.replaceChildren(...[render(value)].flat(Infinity).filter(Boolean)))
    .catch((error) => holder.replaceChildren(h("p", { class: "note" }, error.message)));
  return holder;
}

// Past this many digits of D, a question about a class may take minutes.
export const QUICK_DIGITS = 32;

/** As `later`, but work that may take minutes waits until it is asked for. */
export function onRequest(isQuick, text, ask, render) {
  if (isQuick) return later(ask(), render);
  return h("button", { onclick: ({ target }) => target.replaceWith(later(ask(), render)) }, text);
}
