import assert from "node:assert/strict"
import {beforeEach, mock, test} from "node:test"

import {createChannel} from "../../components/shell/static/connection/channel.js"

mock.timers.enable({apis: ["setTimeout"]})

let channel, sent, taken, silences
const hear = (message) => channel.receive(JSON.stringify(message))
const client = () => sent[0].client
const frame = (received, busy = false) => ({received: {[client()]: received}, busy})
// A second at a time, so that a timer that another one sets also fires.
const wait = (seconds) => { for (let i = 0; i < seconds; i++) mock.timers.tick(1000) }

beforeEach(() => {
  channel?.close()
  const posts = []
  ;[sent, taken, silences] = [posts, [], []]
  channel = createChannel((text) => posts.push(JSON.parse(text)), {
    onMessage: (message) => taken.push(message), onSend() {}, onSilence: (isSilent) => silences.push(isSilent),
  })
  channel.send({hello: true})
  hear({whole: true, to: client(), version: 5, frame: frame(1)})
  taken.length = 0
})

test("a page that has everything says nothing", () => {
  wait(60)
  assert.equal(sent.length, 1)
  assert.deepEqual(silences, [])
})

test("a repeated update, or a late whole page, is ignored", () => {
  hear({version: 6, player: "new"})
  hear({version: 6, player: "new"})
  hear({whole: true, to: client(), version: 5, player: "old"})
  assert.deepEqual(taken, [{player: "new"}])
})

test("after a gap nothing is applied, and the whole page is asked for until it comes", () => {
  hear({version: 7, player: "early"})
  assert.deepEqual(taken, [])
  assert.equal(channel.isAnswered(frame(1)), false)
  wait(1)
  assert.deepEqual(sent.slice(1).map(({behind, seen}) => [behind, seen]), [[true, 5], [true, 5]])
  hear({whole: true, to: client(), version: 7, player: "whole"})
  wait(60)
  assert.deepEqual([taken.length, sent.length, channel.isAnswered(frame(1))], [1, 3, true])
})

test("an announcement reveals a lost last message, and only those who are asked answer it", () => {
  hear({latest: 5, asked: ["another"]})
  hear({latest: 5, asked: [client()]})
  hear({latest: 6, asked: [client()]})
  assert.deepEqual(sent.slice(1).map(({behind}) => behind), [false, true])
})

test("a page that catches up by a late delivery is told to show what it has", () => {
  hear({latest: 7, asked: [client()]})
  hear({version: 6, frame: frame(1)})
  hear({version: 7, to: "another", save: "theirs.csv"})
  assert.deepEqual([taken.at(-1), channel.isAnswered(frame(1))], [{}, true])
})

test("a delivery reaches its own client, once", () => {
  const [first, second] = [7, 8].map((version) => ({version, to: client(), save: `${version}.csv`}))
  hear({version: 6, to: "another", save: "theirs.csv"})
  hear(first)
  hear({whole: true, to: client(), version: 9, deliveries: [first, second]})
  hear(second)
  assert.deepEqual(taken.map(({save}) => save).filter(Boolean), ["7.csv", "8.csv"])
})

test("only requests that Python lacks are repeated, and not those that may be on their way", () => {
  for (const Z of "123") channel.send({set: {Z}})
  wait(1)
  const {check} = sent.at(-1)
  channel.send({set: {Z: "4"}})
  const before = sent.length
  hear({latest: 5, to: client(), taken: 2, checked: check})
  assert.deepEqual(sent.slice(before).map(({number, set}) => [number, set.Z]), [[3, "2"], [4, "3"]])
})

test("a held slider has one request on its way, and then sends its latest value", () => {
  for (const Z of "123") channel.send({set: {Z}, live: true})
  hear({version: 6, frame: frame(2, true)})
  assert.equal(sent.length, 2)
  hear({version: 7, frame: frame(2), scene: {serial: 9}})
  assert.deepEqual(sent.slice(1).map(({set, scene}) => [set.Z, scene]), [["1", 0], ["3", 9]])
})

test("letting go of a slider drops the value that was waiting", () => {
  for (const Z of "12") channel.send({set: {Z}, live: true})
  channel.send({set: {Z: "3"}})
  wait(1)
  assert.deepEqual(sent.flatMap(({set}) => set?.Z ?? []), ["1", "3"])
})

test("silence is reported, and so is its end, and checks slow down meanwhile", () => {
  channel.send({})
  wait(60)
  assert.ok(sent.length < 10)
  hear({version: 6, frame: frame(2)})
  assert.deepEqual(silences, [true, false])
})

test("a closed channel says goodbye, and is then deaf and mute", () => {
  channel.send({})
  channel.close()
  hear({version: 6, player: "late"})
  wait(60)
  assert.deepEqual([sent.length, sent.at(-1).leaving, taken, silences], [3, true, [], []])
})

test("a lost request is repeated once, however many checks a busy kernel answers", () => {
  channel.send({set: {Z: "1"}})
  wait(60)
  const before = sent.length
  for (const {check} of sent.slice(2)) hear({latest: 5, to: client(), taken: 1, checked: check})
  assert.deepEqual(sent.slice(before).map(({number}) => number), [2])
})

const parts = () => sent.flatMap(({upload}) => upload ?? [])
const give = (key, bytes) => channel.send({key, file: new File([bytes], key), mostBytes: 2 ** 20})

// Lets files be read, and then confirms what has been sent. Gives the count of parts before that.
async function confirmParts() {
  for (let turn = 0; turn < 20; turn++) await new Promise(setImmediate)
  const count = parts().length
  hear({latest: 5, to: client(), taken: sent.at(-1).number, checked: 0})
  return count
}

test("of all files, one part is on its way at a time, and they arrive whole", async () => {
  const bytes = Buffer.alloc(2 ** 19 + 3, "\0\xff mine", "latin1")
  give("output", bytes)
  give("table", "1 2")
  for (const count of [1, 2, 3, 4, 4]) assert.equal(await confirmParts(), count)
  assert.deepEqual(Buffer.concat(parts().slice(0, 3).map(({base64}) => Buffer.from(base64, "base64"))), bytes)
  assert.equal(channel.files.isSending, false)
})

test("a file that is removed on its way stops, and one that is too large goes without its content", async () => {
  give("output", Buffer.alloc(2 ** 20))
  while (!parts().length) await new Promise(setImmediate)
  channel.send({set: {output: ""}})
  give("table", Buffer.alloc(2 ** 20 + 1))
  await confirmParts()
  await confirmParts()
  assert.deepEqual(parts().map(({key, base64}) => [key, Boolean(base64)]), [["output", true], ["table", false]])
})
