// Calls to the service. Paths are relative, so the page also works behind a proxy's prefix.

import { byId } from "./dom.js";

export async function request(path, { method = "GET", body, signal } = {}) {
  const headers = {};
  const token = sessionStorage.getItem("token");
  if (token) headers.Authorization = `Bearer ${token}`;
  if (body !== undefined && !(body instanceof Blob)) {
    headers["Content-Type"] = "application/json";
    body = JSON.stringify(body);
  }
  const response = await fetch(path, { method, headers, body, signal }).catch(() => {
    throw new Error("The service does not answer.");
  });
  if (response.ok) return response;
  if (response.status === 401) {
    byId("token").hidden = false;
    throw new Error("This needs the server's token. Enter it at the top of the page.");
  }
  const { detail, remedies = [], span, plainly } = await response.json().catch(() => ({ detail: `The service answered ${response.status}` }));
  throw Object.assign(new Error(detail), { remedies, span, plainly, status: response.status });
}

export const call = async (path, options) => (await request(path, options)).json();
export const post = (path, body, signal) => call(path, { method: "POST", body, signal });
export const postForFile = (path, body, signal) => request(path, { method: "POST", body, signal });

export const postForText = async (path, body, signal) => (await postForFile(path, body, signal)).text();
export const ownAddress = () => location.origin + location.pathname;

export function query(values) {
  return new URLSearchParams(Object.entries(values).filter(([, value]) => value)).toString();
}
