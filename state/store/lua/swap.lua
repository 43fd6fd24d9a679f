-- Writes a document if it is still as it was read, and returns whether it now has the new text.
local documents = KEYS[1]
local name, was, text, channel, notice = unpack(ARGV)

local stored = redis.call('HGET', documents, name) or ''
if stored == text then
  return 1
end
if stored ~= was then
  return 0
end

if text == '' then
  redis.call('HDEL', documents, name)
else
  redis.call('HSET', documents, name, text)
end
-- The write has landed, so a user who may use no channel must not be told that it failed.
redis.pcall('PUBLISH', channel, notice)
return 1
