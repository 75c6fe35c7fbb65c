-- The console of the XT in xt.py. It watches the processor fetch interrupt vectors, so it costs the
-- PC neither memory nor time.
--
-- Out goes every character of INT 10h function 0Eh. A key is handed over only to a program that
-- waits for one, or has polled several times, so that one which flushes the keyboard before it asks
-- cannot swallow the answer. Each line of the file "orders" is an expression, and gets one answer.

local machine = manager.machine
local cpu = machine.devices[":maincpu"]
local memory, ports = cpu.spaces["program"], cpu.spaces["io"]
local console = io.open(os.getenv("XT_CONSOLE"), "wb")
local answers = io.open(os.getenv("XT_ANSWERS"), "w")
local orders = io.open("orders")

local TIMER_VECTOR, VIDEO_VECTOR, KEYBOARD_VECTOR = 8 * 4, 0x10 * 4, 0x16 * 4
local KEYS_HEAD, KEYS_TAIL, KEYS_BUFFER = 0x41A, 0x41C, 0x41E
local MOTORS, MOTOR_COUNT = 0x43F, 0x440
local STOPWATCH_PORT = 0x2E0
local PATIENCE = 4
local keys, polls, ticks, stopwatch, order = {}, 0, 0, 0, ""

function type_keys(hex)
    for character, scan_code in hex:gmatch("(..)(..)") do
        table.insert(keys, tonumber(scan_code .. character, 16))
    end
end

function dump(address, size)
    local bytes = {}
    for at = 1, size do
        bytes[at] = string.format("%02x", memory:read_u8(address + at - 1))
    end
    return table.concat(bytes)
end

function clocks()
    return machine.time:as_double() .. " " .. ticks
end

function registers()
    local shown = ""
    for name in ("CS IP SS SP DS ES AX BX CX DX SI DI"):gmatch("%a+") do
        shown = shown .. string.format("%s=%04X ", name, cpu.state[name].value)
    end
    return shown
end

function keep_real_time(wanted)
    machine.video.throttled = wanted
end

-- MAME runs each frame of 17 ms at full speed and then sleeps, so a reply that takes the host a
-- fraction of that can cost the PC the whole frame. Timed work is held to real time in far smaller
-- steps, from its first look at the stopwatch on. Until then the PC runs as fast as it can.
local STEP, is_timed, is_pacing = 100e-6, false, false

local function pace()
    local step, due = STEP * emu.osd_ticks_per_second(), 0
    while true do
        emu.wait(is_timed and STEP or 10 * STEP)
        due = math.max(due + step, emu.osd_ticks() - step)
        repeat until not is_timed or emu.osd_ticks() >= due
    end
end

function hurry_until_timed()
    is_timed, machine.video.throttled = false, false
    if not is_pacing then
        is_pacing = true
        coroutine.wrap(pace)()
    end
end

local function feed_key()
    local is_empty = memory:read_u16(KEYS_HEAD) == memory:read_u16(KEYS_TAIL)
    if polls >= PATIENCE and #keys > 0 and is_empty then
        memory:write_u16(KEYS_BUFFER, table.remove(keys, 1))
        memory:write_u16(KEYS_HEAD, KEYS_BUFFER - 0x400)
        memory:write_u16(KEYS_TAIL, KEYS_BUFFER - 0x400 + 2)
        polls = 0
    end
end

-- The BIOS wants a key because it misses the keyboard, and again if the floppy was slow to start.
local boot_keys, line, has_asked = tonumber(os.getenv("XT_BOOT_KEYS")), "", false

local function answer_bios(character)
    line = character < " " and "" or line .. character
    if boot_keys > 0 and line == "Press the Any Key..." then
        boot_keys, has_asked = boot_keys - 1, true
        type_keys("2039")
    end
end

local function on_video_call()
    local ax = cpu.state["AX"].value
    if ax >> 8 == 0x0E then
        console:write(string.char(ax & 0xFF))
        answer_bios(string.char(ax & 0xFF))
        polls = 0
    end
end

local function on_keyboard_call()
    local call = cpu.state["AX"].value >> 8 & 0xEF
    if call <= 1 and memory:read_u16(KEYS_HEAD) == memory:read_u16(KEYS_TAIL) then
        polls = call == 0 and PATIENCE or polls + 1
        feed_key()
    end
end

-- Four ports give the true time in units of 1,024 ns, as it was when the first one was read.
local function on_stopwatch_read(port)
    if port == STOPWATCH_PORT then
        stopwatch, is_timed = math.floor(machine.time:as_double() / 1024e-9), true
    end
    return stopwatch >> 8 * (port - STOPWATCH_PORT) & 0xFF
end

-- A floppy that has just stopped is sometimes not ready in time, so the motor is kept running.
local keeps_motor = true

function let_motor_stop()
    keeps_motor = false
    return memory:read_u8(MOTORS) & 0x0F == 0
end

local function keep_motor()
    if keeps_motor and has_asked and memory:read_u8(MOTORS) & 0x0F ~= 0 then
        memory:write_u8(MOTOR_COUNT, 0xFF)
    end
end

local function obey_order()
    order = order .. (orders:read("L") or "")
    if order:sub(-1) == "\n" then
        local is_done, value = pcall(load("return " .. order, "order", "t", _ENV))
        answers:write(is_done and "=" or "failed: ", tostring(value), "\n")
        answers:flush()
        order = ""
    end
end

-- The refresh of memory reads every address too, about once a second, but takes 15 microseconds
-- from one byte to the next.
local function tap_vector(address, on_call)
    local first_read_at = 0
    return memory:install_read_tap(address, address + 1, "vector", function(at)
        if at == address then
            first_read_at = machine.time:as_double()
        elseif machine.time:as_double() - first_read_at < 3e-6 then
            on_call()
        end
    end)
end

-- A tap is removed when nothing refers to it any more.
taps = {
    tap_vector(TIMER_VECTOR, function() ticks = ticks + 1 end),
    tap_vector(VIDEO_VECTOR, on_video_call),
    tap_vector(KEYBOARD_VECTOR, on_keyboard_call),
    ports:install_read_tap(STOPWATCH_PORT, STOPWATCH_PORT + 3, "stopwatch", on_stopwatch_read),
}

emu.register_frame_done(function()
    console:flush()
    obey_order()
    keep_motor()
    feed_key()
end)
