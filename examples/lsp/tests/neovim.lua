-- Edits buffers in Neovim, whose own client talks to the server named by the first argument.

local TIMEOUT = 20000
local exit_code

local function expect(what, wanted, find)
  local found
  local function is_right()
    found = find()
    return vim.deep_equal(found, wanted)
  end
  assert(vim.wait(TIMEOUT, is_right, 10), what .. ": " .. vim.inspect(found))
end

local function open(name, filetype, encoding, lines)
  vim.cmd.enew({ bang = true })
  vim.api.nvim_buf_set_name(0, name)
  vim.api.nvim_buf_set_lines(0, 0, -1, true, lines)
  vim.cmd("noautocmd set filetype=" .. filetype)
  local capabilities = vim.lsp.protocol.make_client_capabilities()
  capabilities.general.positionEncodings = { encoding }
  local client = vim.lsp.get_client_by_id(vim.lsp.start({
    name = name,
    cmd = { arg[1] },
    capabilities = capabilities,
    on_exit = function(code) exit_code = code end,
  }))
  expect("the encoding", encoding, function() return client.initialized and client.offset_encoding end)
  return client
end

local function close(client)
  exit_code = nil
  client:stop()
  expect("the exit code", 0, function() return exit_code end)
end

local function press(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), "ntx", false)
end

local function ask(client, method, params)
  params.textDocument = vim.lsp.util.make_text_document_params()
  local answer = assert(client:request_sync("textDocument/" .. method, params, TIMEOUT, 0))
  return assert(answer.result, vim.inspect(answer.err))
end

local function pluck(list, key)
  return vim.tbl_map(function(item) return item[key] end, list)
end

local function error_lines()
  return pluck(vim.diagnostic.get(0), "lnum")
end

local function class_at(line, word)
  local column = vim.fn.getline(line + 1):find(word, 1, true) - 1
  return pluck(vim.lsp.semantic_tokens.get_at_pos(0, line, column) or {}, "type")[1]
end

local function outline(client)
  return pluck(ask(client, "documentSymbol", {}), "name")
end

local function offered(client, line, character)
  local labels = pluck(ask(client, "completion", { position = { line = line, character = character } }), "label")
  table.sort(labels)
  return labels
end

local function fold_levels()
  return vim.tbl_map(vim.lsp.foldexpr, vim.fn.range(1, vim.fn.line("$")))
end

local function fix(line)
  vim.api.nvim_win_set_cursor(0, { line + 1, 0 })
  local last = { line + 1, #vim.fn.getline(line + 1) }
  local is_preferred = function(action) return action.isPreferred end
  vim.lsp.buf.code_action({ apply = true, filter = is_preferred, range = { start = { line + 1, 0 }, ["end"] = last } })
  expect("the errors after a quick fix", {}, error_lines)
end

local function edit_lua(encoding)
  local client = open("[é] " .. encoding .. ".lua", "lua", encoding, {
    "local function greet(name)",
    "  print('é😀', name, tostring(1))",
    "end",
    "greet('you')",
  })
  expect("a call after wide characters", "function", function() return class_at(1, "tostring") end)

  press("2G$x")
  expect("the errors", { 1 }, error_lines)
  press("Gofor index i<Esc>")
  expect("completions after an error", { ",", "=", "in" }, function() return offered(client, 4, 11) end)
  press("dd")
  expect("the errors", { 1 }, error_lines)
  fix(1)
  assert(vim.fn.getline(2) == "  print('é😀', name, tostring(1))", vim.fn.getline(2))

  vim.cmd("silent %s/greet\\|name/&_😀/g | silent %s/😀\\ze[(),]/2/g")
  expect("the outline after a rename", { "greet_2" }, function() return outline(client) end)
  expect("the errors after a rename", {}, error_lines)
  expect("a renamed parameter", "parameter", function() return class_at(0, "name_2") end)
  expect("the folds", { ">1", "1", "<1", "0" }, fold_levels)
  close(client)
end

local function edit_python()
  local client = open("shapes.py", "python", "utf-16", {
    "class Shape:",
    "    def area(self):",
    "        return max(self.side, 1)",
    "",
    "match = 1",
  })
  expect("a soft keyword as a name", "variable", function() return class_at(4, "match") end)

  press("Godef scale(by)<CR><Esc>S    return by<Esc>")
  expect("the errors", { 5 }, error_lines)
  expect("the outline of a broken text", { "Shape", "scale" }, function() return outline(client) end)
  fix(5)
  assert(vim.fn.getline(6) == "def scale(by):", vim.fn.getline(6))

  local found = ask(client, "selectionRange", { positions = { { line = 2, character = 25 } } })[1]
  assert(found.parent.range.start.character == 19, vim.inspect(found.parent.range))
  expect("the folds", { ">1", ">2", "<2", "0", "0", ">1", "<1" }, fold_levels)
  close(client)
end

edit_lua("utf-8")
edit_lua("utf-16")
edit_python()
print("all passed")
